#include "stm/ModelledAtomics.h"

#include "runtime/algorithms/NOrec.cpp"
#include "runtime/algorithms/Orec.cpp"
#include "runtime/algorithms/Records.cpp"
#include "runtime/algorithms/Tml.cpp"
#include "runtime/core/Actions.cpp"
#include "runtime/core/Barriers.cpp"
#include "runtime/core/Entering.cpp"
#include "runtime/core/Eviction.cpp"
#include "runtime/core/Irrevocable.cpp"
#include "runtime/core/Leaving.cpp"
#include "runtime/core/Lock.cpp"
#include "runtime/core/Logs.cpp"
#include "runtime/core/Nesting.cpp"
#include "runtime/core/Restarts.cpp"
#include "runtime/core/Speculation.cpp"
#include "runtime/core/Waiting.cpp"
#include "runtime/system/Kernel.cpp"
#include "runtime/system/Print.h"
#include "runtime/system/ThroughLibrary.cpp"

// The primitives, as the passes define them for a target with no mapping.
int runtime::__tmlower_lock_try(unsigned *Lock) {
  return stm::replace(Lock, 0, 1, Acquire);
}
void runtime::__tmlower_lock_release(unsigned *Lock) {
  stm::store(Lock, 0, Release);
}
void runtime::__tmlower_fence_after_lock() { fence(SeqCst); }
void runtime::__tmlower_pause() { stm::memory().pause(); }
void runtime::__tmlower_announce_acquire(void *) {}
void runtime::__tmlower_announce_release(void *) {}
long runtime::__tmlower_system_call(SystemCall Which, Word A, Word B, Word C,
                                    Word D, Word E, Word F) {
  return __tmlower_call_through_library(Which, A, B, C, D, E, F);
}
int runtime::__tmlower_futex_call() { return 0; }
int runtime::__tmlower_has_wide_time() { return true; }
int runtime::__tmlower_anonymous_flag() { return 0x20; }
int runtime::__tmlower_has_processor_clock() { return false; }
Word runtime::__tmlower_processor_clock() {
  return stm::memory().processorClock();
}
int runtime::__tmlower_hardware_attempts() { return 0; }
abi::HardwareStatus runtime::__tmlower_hardware_begin(unsigned *) {
  return abi::Persistent;
}

/// The queue only decides who tries when.
void runtime::waitForLock(Thread &T) {
  do
    __tmlower_pause();
  while (!__tmlower_lock_try(&T.Shared->Lock.Held));
}

void runtime::fatal(const char *Cause) {
  print(StandardError, "tmcheck: the modelled runtime stopped: %s\n", Cause);
  abort();
}
void runtime::fatalIn(const Site &, const char *Cause) { fatal(Cause); }
void runtime::fatalAfterUnsafeStep(const Thread &, const Site &,
                                   const char *Cause) {
  fatal(Cause);
}

[[noreturn]] static void notModelled() {
  fatal("it has reached a part that no client uses");
}
__thread Thread *runtime::__tmlower_own_thread;
Thread *runtime::__tmlower_thread() { notModelled(); }
void runtime::__tmlower_hardware_commit() { notModelled(); }
void *runtime::__tmlower_find_clone(Thread *, void *) { notModelled(); }
void runtime::adapt(Thread &) { notModelled(); }
void runtime::wakeClaimant(Process &) { notModelled(); }
bool runtime::profileNeedsClone(const Thread &) { return false; }
void runtime::profileAttempt(Thread &, Frame &) { notModelled(); }
void runtime::profileAbort(Thread &, Cause) { notModelled(); }
void runtime::endProfile(Thread &, Frame &, bool) { notModelled(); }

namespace {
struct ModelledThread {
  Thread State;
  Frame Block;
  Site Place;
};
} // namespace

struct stm::ModelledProcess::Parts {
  Process Shared;
  Setup How;
  ModelledThread *Threads;
  unsigned NumThreads;

  ModelledThread *begin() const { return Threads; }
  ModelledThread *end() const { return Threads + NumThreads; }
};

stm::ModelledProcess::ModelledProcess(unsigned NumThreads)
    : Own(mapArray<Parts>(1)) {
  Process &P = Own->Shared;
  Own->Threads = mapArray<ModelledThread>(Own->NumThreads = NumThreads);
  P.Records.Items = mapArray<Record>(NumRecords);
  P.Choice.ClonedBlocks.Value = P.Choice.LoggedBlocks.Value = abi::HasCancel;
  for (unsigned Id = 0; Id < NumThreads; ++Id) {
    Thread &Each = Own->Threads[Id].State;
    prepareThread(Each, P);
    Each.Orec.Bit = Word(1) << Id;
    Each.Entry.Next = P.Threads.Value;
    P.Threads.Value = P.Records.ByBit[Id] = &Each;
  }
}

stm::ModelledProcess::~ModelledProcess() {
  for (ModelledThread &Each : *Own) {
    Each.State.Undo.release();
    Each.State.Reads.release();
    Each.State.Orec.Owned.release();
    Each.State.NOrec.Writes.release();
  }
  unmapArray(Own->Shared.Records.Items, NumRecords);
  unmapArray(Own->Threads, Own->NumThreads);
  unmapArray(Own, 1);
}

static Method softwareMethodNamed(const char *Name) {
  for (int I = 0; I < int(Method::Count); ++I)
    if (Method(I) != Method::Hardware && strcmp(Name, MethodNames[I]) == 0)
      return Method(I);
  return Method::Count;
}

bool stm::ModelledProcess::reset(const char *Name, Setup How) {
  // Modelled words keep their initial values; the explorer holds their writes.
  for (ModelledThread &Each : *Own) {
    Thread &T = Each.State;
    T.Innermost = T.Outermost = nullptr;
    T.Unwinding = Cause::None;
    T.Speculates.LastToUpgrade = nullptr;
    T.Speculates.Snapshot = T.Orec.Displaced = T.Lock.AttemptsBegun = 0;
    T.Undo.Size = T.Reads.Size = T.Orec.Owned.Size = 0;
    T.NOrec.Writes.clear();
  }
  Own->How = How;
  Own->Shared.Records.TrustsProcessorClock = How.HasProcessorClock;
  Own->Shared.Choice.Chosen.Value = softwareMethodNamed(Name);
  return Own->Shared.Choice.Chosen.Value != Method::Count;
}

void stm::ModelledProcess::setEarlierReaders(const void *Address, bool AreAll) {
  Word All = ~Word(0) >> (RecordTable::NumBits - Own->NumThreads);
  Own->Shared.Records.of(Word(Address)).Readers.Value = AreAll ? All : 0;
}

bool stm::ModelledProcess::isAnnouncementOf(unsigned Id,
                                            const void *Address) const {
  return Address == &Own->Threads[Id].State.Lock.Announced;
}

bool stm::ModelledProcess::isRecordOf(const void *Data,
                                      const void *Address) const {
  return Range{Word(&Own->Shared.Records.of(Word(Data))), sizeof(Record)}.holds(
      Word(Address));
}

const char *stm::ModelledProcess::roleOf(const void *Address) const {
  const Process &P = Own->Shared;
  for (unsigned Id = 0; Id < Own->NumThreads; ++Id)
    if (isAnnouncementOf(Id, Address))
      return "announced";
  if (Word Offset = Word(Address) - Word(P.Records.Items);
      Offset < NumRecords * sizeof(Record))
    return Offset % sizeof(Record) == offsetof(Record, Readers) ? "readers"
                                                                : "record";
  return Address == &P.Clock                                ? "clock"
         : Address == &P.Lock.Held                          ? "lock"
         : Address == &P.Choice.Chosen && Own->How.Switches ? "method"
                                                            : nullptr;
}

void stm::ModelledProcess::switchMethod(unsigned Id, const char *Name) {
  runtime::switchMethod(Own->Threads[Id].State, softwareMethodNamed(Name));
}

void stm::ModelledProcess::enter(unsigned Id, BlockKind Kind,
                                 const void *StackTop) {
  constexpr Word Flags[] = {abi::ReadOnly, 0, abi::HasCancel};
  auto &[T, Block, Place] = Own->Threads[Id];
  Place = {Flags[Kind], {}, {}, ""};
  Block.Block = &Place;
  Block.StackTop = Word(StackTop);
  ::enter(T, Block, true);
}

bool stm::ModelledProcess::becomeIrrevocable(unsigned Id) {
  Thread &T = Own->Threads[Id].State;
  if (!T.RunsPlain)
    __tmlower_become_irrevocable(&T, nullptr);
  return T.Unwinding == Cause::None;
}

bool stm::ModelledProcess::read(unsigned Id, Word *Address, Word &Seen) {
  Thread &T = Own->Threads[Id].State;
  if (T.RunsPlain) {
    Seen = load(Address, Relaxed);
  } else if (Own->How.UsesRanges) {
    __tmlower_will_read(&T, Address, sizeof Seen);
    if (T.Unwinding == Cause::None)
      Seen = load(Address, Relaxed);
    __tmlower_did_read(&T, Address, sizeof Seen);
  } else {
    Seen = __tmlower_load64(&T, Address);
  }
  return T.Unwinding == Cause::None;
}

bool stm::ModelledProcess::write(unsigned Id, Word *Address, Word Stored) {
  Thread &T = Own->Threads[Id].State;
  if (T.RunsPlain) {
    store(Address, Stored, Relaxed);
  } else if (Own->How.UsesRanges) {
    __tmlower_will_write(&T, Address, sizeof Stored);
    if (T.Unwinding == Cause::None)
      store(Address, Stored, Relaxed);
  } else {
    __tmlower_store64(&T, Address, Stored);
  }
  return T.Unwinding == Cause::None;
}

void stm::ModelledProcess::cancel(unsigned Id) {
  Own->Threads[Id].State.fail(Cause::Cancel);
}

stm::ModelledProcess::Step stm::ModelledProcess::leave(unsigned Id) {
  abi::Step Next = __tmlower_leave(&Own->Threads[Id].Block, false);
  return Next == abi::Done || Next == abi::Cancelled ? Done : Runs;
}
