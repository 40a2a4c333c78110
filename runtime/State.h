// The state of the process, of each thread and of each running block. Zero
// bytes are the initial value of all of it.
#pragma once

#include "WriteSet.h"

namespace tmlower::runtime {

/// How a transaction runs. Lock and Hardware shut out all others; the rest run
/// beside each other, and announce themselves so that a lock holder can wait.
enum class Method : uint8_t {
  Lock,
  Hardware,
  RwLock,
  TmlSc,
  TmlRa,
  NOrec,
  Orec,
  Count
};
constexpr const char *MethodNames[] = {"lock",   "htm",   "rwlock", "tml-sc",
                                       "tml-ra", "norec", "orec"};

/// Why an attempt ends early.
enum class Cause : uint8_t {
  None,
  Conflict,
  NeedsLock,
  Cancel,
  CancelOuter,
  Retry,
  Restart,
  HardwareLockHeld,
  HardwareTransient,
  HardwareCapacity,
  HardwarePersistent,
  Count
};

/// One for each block in the program.
struct Site {
  Word Flags;
  Atomic<Word> ExpectsWrite;
};
static_assert(sizeof(Site) == abi::SiteWords * sizeof(Word));

/// An outermost block, or a nested one that can be cancelled.
struct Frame {
  Frame *Outer;
  Site *Block;
  /// The stack below this dies with the block, and so needs no undoing.
  Word StackTop;
  Word UndoSize, ActionCount, Catches, UnsafeSteps;
  Word Attempts;
  bool WasLogging, IsPushed, CalledFromPlainCode;
};
static_assert(sizeof(Frame) <= abi::FrameWords * sizeof(Word));

struct Range {
  Word Start, Size;

  bool holds(Word Address) const { return Address - Start < Size; }
};

struct UndoEntry {
  Word Address, Value;
  uint8_t Size;
  bool OnOwnStack;
};

struct Action {
  using Function = void (*)(const Action &);

  /// Either may be null.
  Function OnCommit, OnUndo;
  void *Arguments[3];
};

struct ReadEntry {
  Word Address, Value, Size;
};

struct Process;

struct Thread {
  bool DirectReads, DirectWrites;
  /// While set, every instrumented function returns at once.
  Cause Unwinding;
  Method Runs;
  /// Writes are logged even under the lock, because a cancel may follow.
  bool Logging;
  Frame *Innermost, *Outermost;
  Process *Shared;
  Word Snapshot, Catches, UnsafeSteps;
  bool HasValidated;
  Range LatestAllocation;
  Site *LastToUpgrade;
  void (*EndCatch)();

  Log<UndoEntry> Undo;
  Log<Action> Actions;
  Log<Range> Exceptions;
  Log<ReadEntry> Reads;
  Log<Atomic<Word> *> OwnedRecords;
  WriteSet Writes;

  /// Only this thread writes these.
  Atomic<Word> TotalCommits, Commits[int(Method::Count)],
      Aborts[int(Cause::Count)];

  static constexpr Word Idle = ~Word(0);
  /// Idle, or a clock value no later than this thread's snapshot.
  alignas(CacheLine) Atomic<Word> Announced;
  alignas(CacheLine) Thread *Next;
  Word Owner;
  void *Allocation;

  bool isAlone() const { return Runs <= Method::Hardware; }
  /// Abandons the attempt; returns false for the caller to pass on.
  bool fail(Cause Why) {
    Unwinding = Why;
    return false;
  }
};
static_assert(offsetof(Thread, DirectReads) == abi::DirectReads &&
              offsetof(Thread, DirectWrites) == abi::DirectWrites &&
              offsetof(Thread, Unwinding) == abi::Unwinding);

struct CloneTable;

/// What `auto` has measured.
struct Tuning {
  Atomic<Word> Busy, EpochStart;
  Word CommitsAtStart, Epoch, BestRate, Rest;
  Method Best, Previous;
};

struct Process {
  Word Version;
  void *Allocation;
  /// Changes only under the lock.
  Atomic<Method> Chosen;
  bool Adapts, PrintsStatistics;
  /// Some module has a retry or an outer cancel, which any call might reach.
  Atomic<bool> AnyRollback;
  Atomic<Thread *> Threads;
  Atomic<CloneTable *> Clones;
  Atomic<Word> *Records;
  Atomic<Word> Sleepers;

  alignas(CacheLine) unsigned Lock;
  alignas(CacheLine) Atomic<Word> Clock;
  alignas(CacheLine) Tuning Tuned;

  /// Guards Modules, Wakeups and changes to Clones.
  alignas(CacheLine) PthreadObject Mutex;
  PthreadObject Woken;
  Word Modules, Wakeups;

  bool isLocked(Order How) const { return __atomic_load_n(&Lock, How) != 0; }
  template <typename Visitor> void forEachThread(Visitor Visit) const {
    for (Thread *T = Threads.load(SeqCst); T; T = T->Next)
      Visit(*T);
  }
};

/// Counts an event of the thread that owns the counter.
inline Word bump(Atomic<Word> &Counter) {
  Word New = Counter.load(Relaxed) + 1;
  Counter.store(New, Relaxed);
  return New;
}

Process &process();
extern "C" Thread *__tmlower_thread();

} // namespace tmlower::runtime
