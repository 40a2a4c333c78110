#include "stm/ShippedRuntime.h"

namespace stm = tmlower::stm;

template <typename T> static T load(const T *Address, int Order) {
  return stm::isModelled(Address) ? T(stm::modelLoad(Address, Order))
                                  : *Address;
}
template <typename T> static void store(T *Address, T Stored, int Order) {
  if (stm::isModelled(Address))
    return stm::modelStore(Address, stm::Word(Stored), Order);
  *Address = Stored;
}
static stm::Word second(stm::Word, stm::Word New) { return New; }
static stm::Word sum(stm::Word Old, stm::Word Amount) { return Old + Amount; }

#define __atomic_load_n(Address, Order) ::load(Address, Order)
#define __atomic_load(Address, Into, Order) (*(Into) = ::load(Address, Order))
#define __atomic_store_n(Address, Stored, Order) ::store(Address, Stored, Order)
#define __atomic_store(Address, From, Order) ::store(Address, *(From), Order)
#define __atomic_exchange_n(Address, New, Order)                               \
  stm::modelUpdate(Address, second, New, nullptr, Order)
#define __atomic_add_fetch(Address, Amount, Order)                             \
  (stm::modelUpdate(Address, sum, Amount, nullptr, Order) + (Amount))
#define __atomic_compare_exchange_n(Address, Old, New, Weak, Order, Relaxed)   \
  (stm::modelUpdate(Address, second, New, Old, Order) == *(Old))
#define __atomic_thread_fence(Order) stm::modelFence(Order)

#include "runtime/core/Actions.cpp"
#include "runtime/core/Barriers.cpp"
#include "runtime/core/BesideOthers.cpp"
#include "runtime/core/Blocks.cpp"
#include "runtime/core/Compaction.cpp"
#include "runtime/core/Eviction.cpp"
#include "runtime/core/Exclusion.cpp"
#include "runtime/core/Nesting.cpp"
#include "runtime/core/Waiting.cpp"

// The primitives, as the passes define them for a target with no mapping.
int runtime::__tmlower_lock_try(unsigned *Lock) {
  constexpr Word Free = 0;
  return stm::modelUpdate(Lock, second, 1, &Free, Acquire) == Free;
}
void runtime::__tmlower_lock_release(unsigned *Lock) {
  stm::modelStore(Lock, 0, Release);
}
void runtime::__tmlower_fence_after_lock() { stm::modelFence(SeqCst); }
void runtime::__tmlower_pause() { stm::modelPause(); }
void runtime::__tmlower_announce_acquire(void *) {}
void runtime::__tmlower_announce_release(void *) {}
int runtime::__tmlower_anonymous_flag() { return 0x20; }
int runtime::__tmlower_hardware_attempts() { return 0; }
abi::HardwareStatus runtime::__tmlower_hardware_begin(unsigned *) {
  return abi::Persistent;
}
void runtime::__tmlower_hardware_commit() {
  fatal("the model has no hardware");
}
void runtime::fatal(const char *Cause) {
  dprintf(2, "tmcheck: the modelled runtime stopped: %s\n", Cause);
  abort();
}
void runtime::fatalIn(const Site &, const char *Cause) { fatal(Cause); }
void runtime::fatalAfterUnsafeStep(const Thread &, const Site &,
                                   const char *Cause) {
  fatal(Cause);
}
__thread Thread *runtime::__tmlower_own_thread;
Thread *runtime::__tmlower_thread() { fatal("the model has no library calls"); }
void runtime::adapt(Process &) { fatal("the model has one method"); }

struct stm::ModelledProcess::Parts {
  Process Shared;
  Thread Threads[2];
  Frame Frames[2];
  Site Sites[2];
};

stm::ModelledProcess::ModelledProcess() : Own(mapArray<Parts>(1)) {
  orec::prepare(Own->Shared);
  for (Thread &Each : Own->Threads) {
    Each.Shared = &Own->Shared;
    Each.Announced.Value = Thread::Idle;
    Each.Next = Own->Shared.Threads.Value;
    Own->Shared.Threads.Value = &Each;
  }
}

stm::ModelledProcess::~ModelledProcess() {
  for (Thread &Each : Own->Threads) {
    Each.Undo.release();
    Each.Reads.release();
    Each.OwnedRecords.release();
    Each.Writes.release();
  }
  unmapArray(Own->Shared.Records, orec::NumRecords);
  unmapArray(Own, 1);
}

bool stm::ModelledProcess::reset(const char *Name) {
  // Modelled words keep their initial values; the explorer holds their writes.
  for (Thread &Each : Own->Threads) {
    Each.Innermost = Each.Outermost = nullptr;
    Each.Unwinding = Cause::None;
    Each.LastToUpgrade = nullptr;
    Each.Undo.Size = Each.Reads.Size = Each.OwnedRecords.Size = 0;
    Each.Writes.clear();
  }
  for (int I = 0; I < int(Method::Count); ++I)
    if (Method(I) != Method::Hardware && strcmp(Name, MethodNames[I]) == 0) {
      Own->Shared.Chosen.Value = Method(I);
      return true;
    }
  return false;
}

const char *stm::ModelledProcess::roleOf(const void *Address) const {
  const Process &P = Own->Shared;
  if (Address == &Own->Threads[0].Announced ||
      Address == &Own->Threads[1].Announced)
    return "announced";
  if (Range{Word(P.Records), orec::NumRecords * sizeof(Word)}.holds(
          Word(Address)))
    return "record";
  return Address == &P.Clock ? "clock" : Address == &P.Lock ? "lock" : nullptr;
}

void stm::ModelledProcess::enter(unsigned Id, bool ReadOnly,
                                 const void *StackTop) {
  Own->Sites[Id] = {ReadOnly ? Word(abi::ReadOnly) : 0, {}, ""};
  Frame &F = Own->Frames[Id];
  F.Block = &Own->Sites[Id];
  F.StackTop = Word(StackTop);
  ::enter(Own->Threads[Id], F, true);
}

bool stm::ModelledProcess::becomeIrrevocable(unsigned Id) {
  __tmlower_become_irrevocable(&Own->Threads[Id], nullptr);
  return Own->Threads[Id].Unwinding == Cause::None;
}

bool stm::ModelledProcess::read(unsigned Id, Word *Address, Word &Seen) {
  Thread &T = Own->Threads[Id];
  if (T.DirectReads)
    Seen = modelLoad(Address, Relaxed);
  else
    __tmlower_read(&T, &Seen, Address, sizeof Seen);
  return T.Unwinding == Cause::None;
}

bool stm::ModelledProcess::write(unsigned Id, Word *Address, Word Stored) {
  Thread &T = Own->Threads[Id];
  // In place, the barrier ends in a memcpy, which the model would not see.
  if (T.Runs > Method::RwLock)
    __tmlower_write(&T, Address, &Stored, sizeof Stored);
  else if (__tmlower_will_write(&T, Address, sizeof Stored);
           T.Unwinding == Cause::None)
    modelStore(Address, Stored, Relaxed);
  return T.Unwinding == Cause::None;
}

stm::ModelledProcess::Step stm::ModelledProcess::leave(unsigned Id) {
  return __tmlower_leave(&Own->Frames[Id], false) == abi::Done ? Done : Runs;
}
