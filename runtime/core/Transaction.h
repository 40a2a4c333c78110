// What the parts of the runtime offer each other.
#pragma once

#include "runtime/algorithms/NOrec.h"
#include "runtime/algorithms/Orec.h"
#include "runtime/core/Actions.h"

namespace tmlower::runtime {

/// Calls \p Act with the speculative algorithm that \p T runs.
template <typename Action>
[[gnu::always_inline]] inline auto withAlgorithm(Thread &T, Action Act) {
  return T.Runs == Method::Orec    ? Act(Orec())
         : T.Runs == Method::NOrec ? Act(NOrec())
         : T.Runs == Method::TmlRa ? Act(Tml<true>())
                                   : Act(Tml<false>());
}

/// Takes the fallback lock, and waits for the transactions that run beside it.
void lockOutOthers(Process &P);
/// The second half of that, once the lock has been taken.
void waitForOthers(Process &P);
/// One round of waiting for the lock to be free.
void waitForHolder(const Process &P, Backoff &Patience);
/// Makes this the only transaction, or else abandons the attempt.
bool becomeAlone(Thread &T);
/// Lets `auto` try another method. Call it outside any transaction.
void adapt(Process &P);
void printStatistics(const Process &P);

[[noreturn, gnu::cold]] void fatalIn(const Site &Block, const char *Cause);
[[noreturn, gnu::cold]] void
fatalAfterUnsafeStep(const Thread &T, const Site &Block, const char *Cause);
[[noreturn, gnu::cold]] void fatalAbout(void *Function, const char *Cause);
void printFunction(void *Address);

/// False if the block is to take the lock after all.
bool beginWithoutLock(Thread &T, Method Chosen, Site &Block);
/// Or else abandons the attempt.
bool commitBesideOthers(Thread &T, Site &Block);
/// Waits for each transaction that began before our snapshot. After that none
/// can touch what we have unlinked, or have seen another thread unlink.
void quiesce(Thread &T);
void endAttemptAndSleep(Thread &T);
void wakeSleepers(Process &P);

/// For a block of the runtime's own, which is never undone, once no other runs.
void beginWithLockHeld(Thread &T, Frame &F);
void watchForks();
void stopWatchingForks();

abi::Step enterNested(Thread &T, Frame &F, bool FromPlainCode);
abi::Step leaveNested(Thread &T, Frame &F);
/// Stops logging, once no running block can be undone any more.
void giveUpUndoing(Thread &T);
/// The first part of undoing a block. Its actions are the second.
void undoMemory(Thread &T, const Frame &F);
void evict(Thread &T);
/// Takes up an evicted attempt, under the lock, so that it can be abandoned.
void returnFromEviction(Thread &T, const Eviction &From);

extern "C" {
abi::Step __tmlower_leave(Frame *F, int ByException);
void __tmlower_read(Thread *T, void *Into, const void *Address, Word Bytes);
void __tmlower_write(Thread *T, void *Address, const void *From, Word Bytes);
void __tmlower_move(Thread *T, void *To, const void *From, Word Bytes);
void __tmlower_fill(Thread *T, void *To, int Byte, Word Bytes);
/// Readies memory to be written in place, or else abandons the attempt.
void __tmlower_will_write(Thread *T, void *Address, Word Bytes);
/// \p Step says what is unsafe; null is the function that was just looked up.
void __tmlower_become_irrevocable(Thread *T, const char *Step);
}

/// Lets other transactions run again.
[[gnu::always_inline]] inline void endAttempt(Thread &T) {
  T.Innermost = T.Outermost = nullptr;
  T.LatestAllocation = {};
  __tmlower_announce_release(T.Shared);
  if (T.Runs == Method::Lock)
    __tmlower_lock_release(&T.Shared->Lock);
  else if (T.Runs == Method::Hardware)
    __tmlower_hardware_commit();
  else
    T.Announced.store(Thread::Idle, Release);
}

/// Before a call of plain code that may throw or run blocks. A library's
/// blocks, which are the allocator's, are no part of the transaction.
inline bool enterLibrary(Thread &T) {
  T.InLibrary = true;
  return becomeAlone(T);
}
inline void enterPure(Thread &T) {
  T.InLibrary = false;
  becomeAlone(T);
}

inline ThrownObject *findException(Thread &T, Word Address) {
  for (ThrownObject &Each : T.Exceptions)
    if (Each.Memory.holds(Address))
      return &Each;
  return nullptr;
}

/// Whether the running attempt might yet be undone.
inline bool mayUndo(const Thread &T) { return T.Logging || !T.isAlone(); }

/// Whether it could be abandoned here, and begun again.
inline bool canRestart(const Thread &T) {
  return mayUndo(T) && !T.RunsPlain && T.UnsafeSteps == 0 &&
         T.PlainCallers == 0;
}

} // namespace tmlower::runtime
