// What the parts of the runtime offer each other.
#pragma once

#include "runtime/algorithms/NOrec.h"
#include "runtime/algorithms/Orec.h"
#include "runtime/core/Actions.h"

namespace tmlower::runtime {

template <typename Action>
[[gnu::noinline]] auto withOtherAlgorithm(Thread &T, Action Act) {
  return T.Runs == Method::NOrec   ? Act(NOrec())
         : T.Runs == Method::TmlRa ? Act(Tml<true>())
                                   : Act(Tml<false>());
}

/// Calls \p Act with the speculative algorithm that \p T runs. The one that
/// `auto` uses is inlined.
template <typename Action>
[[gnu::always_inline]] inline auto withAlgorithm(Thread &T, Action Act) {
  if (T.Runs != Method::Orec) [[unlikely]]
    return withOtherAlgorithm(T, Act);
  [[clang::always_inline]] return Act(Orec());
}

/// Takes the fallback lock, and waits for the transactions that run beside it.
void lockOutOthers(Thread &T);
/// The two halves of that, for a lock that is held or claimed.
void waitForLock(Thread &T);
void waitForOthers(Process &P);
void wakeClaimant(Process &P);
[[gnu::always_inline]] inline void unlock(Process &P) {
  __tmlower_lock_release(&P.Lock);
  if (P.ClaimantSleeps.load(Relaxed))
    wakeClaimant(P);
}
/// Makes this the only transaction, or else abandons the attempt. \p Why is for
/// the profile.
bool becomeAlone(Thread &T, const char *Why);
/// These two are for `auto`, outside any transaction.
void adapt(Thread &T);
void switchMethod(Thread &T, Method New);
void printStatistics(const Process &P);

[[noreturn, gnu::cold]] void fatalIn(const Site &Block, const char *Cause);
[[noreturn, gnu::cold]] void
fatalAfterUnsafeStep(const Thread &T, const Site &Block, const char *Cause);
[[noreturn, gnu::cold]] void fatalAbout(void *Function, const char *Cause);
struct SymbolName {
  char Text[512];
};
void printFunction(void *Address);
/// The variable that holds \p Address, or else the address.
SymbolName nameOfData(Word Address);

/// False if the block is to take the lock after all.
bool beginWithoutLock(Thread &T, Method Chosen, Site &Block);
/// Or else abandons the attempt.
bool commitBesideOthers(Thread &T, Site &Block);
/// Waits for each transaction that began before our snapshot. After that none
/// can touch what we have unlinked, or have seen another thread unlink.
void quiesce(Thread &T);

/// Call it between the two parts of undoing an attempt that was recording.
void prepareToSleep(Thread &T, const Frame &F, Sleeper &Own);
void endAttemptAndSleep(Thread &T, Sleeper &Own);
/// Wakes the sleepers whose reads have changed, if the attempt is alone.
void endAttemptAndWake(Thread &T, bool HasCommitted);
/// After a commit beside others, for those that any commit wakes.
void wakeWithoutLock(Thread &T);
/// Makes the writers of `orec` take the lock for what sleepers have read.
void watchRecords(Process &P, bool AreWatched);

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
/// Readies memory to be read and written in place, or else abandons the
/// attempt.
void __tmlower_will_write(Thread *T, void *Address, Word Bytes);
/// What is read in place between these two may be garbage, until the second has
/// returned without abandoning the attempt. No other barrier may come between.
void __tmlower_will_read(Thread *T, const void *Address, Word Bytes);
void __tmlower_did_read(Thread *T, const void *Address, Word Bytes);
/// \p Step says what is unsafe; null is the function that was just looked up.
void __tmlower_become_irrevocable(Thread *T, const char *Step);
}

inline void chooseFilter(Thread &T) {
  if (T.Runs == Method::Orec && !T.KeepsAllReads)
    T.Filter = {T.Shared->Records, (NumRecords - 1) * sizeof(Record), T.Bit,
                Thread::MostRecent - 1};
  else
    T.Filter = {&T.OpenRecord, 0, T.DirectReads, 0};
}

inline void prepareThread(Thread &T, Process &P) {
  T.Shared = &P;
  T.Announced.Value = Thread::Idle;
  T.OpenRecord.Readers.Value = 1;
  chooseFilter(T);
}

/// Whether a load from \p Address may stand. An acquiring fence must part them.
[[gnu::always_inline]] inline bool wasReadable(const ReadFilter &Filter,
                                               Word Address) {
  Word Offset = Address / (BytesPerRecord / sizeof(Record)) & Filter.OffsetMask;
  return reinterpret_cast<const Record *>(Word(Filter.Records) + Offset)
             ->Readers.load(SeqCst) &
         Filter.Bit;
}
/// It goes with each such load, unless the next has been called.
[[gnu::always_inline]] inline void noteRead(Thread &T, Word Address) {
  T.Recent[T.RecentCount++ & T.Filter.RecentMask] = Address;
}
inline void noteUnlistedReads(Thread &T) {
  T.RecentCount |= 2 * Thread::MostRecent;
}

inline Word nextAttempt(Thread &T) {
  return ++T.AttemptsBegun % (Thread::Idle / 2 + 1);
}

/// Either a holder of the lock sees this, or we see the lock, and take it back.
[[gnu::always_inline]] inline bool tryToAnnounce(Thread &T, Word Mark) {
  T.Announced.exchange(Mark, SeqCst);
  if (!T.Shared->isLocked(SeqCst)) [[likely]]
    return true;
  T.Announced.store(Thread::Idle, Release);
  return false;
}

/// Lets other transactions run again.
[[gnu::always_inline]] inline void endAttempt(Thread &T) {
  T.Innermost = T.Outermost = nullptr;
  T.LatestAllocation = {};
  __tmlower_announce_release(T.Shared);
  if (T.Runs == Method::Lock)
    unlock(*T.Shared);
  else if (T.Runs == Method::Hardware)
    __tmlower_hardware_commit();
  else
    T.Announced.store(Thread::Idle, Release);
}

/// Before a call of plain code that may throw or run blocks. A library's
/// blocks, which are the allocator's, are no part of the transaction.
inline bool enterLibrary(Thread &T) {
  T.InLibrary = T.ReadsUnseen = true;
  return becomeAlone(T, "a library function or an exception");
}
inline void enterPure(Thread &T) {
  T.InLibrary = false;
  T.ReadsUnseen = true;
  becomeAlone(T, "a transaction_pure function that calls unknown code");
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
