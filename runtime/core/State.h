// The state of the process, of each thread and of each running block. Zero
// bytes are the initial value of all of it.
#pragma once

#include "runtime/algorithms/WriteSet.h"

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

constexpr const char *CauseNames[] = {
    nullptr,         "conflict",     "needs-lock", "cancel",
    "cancel-outer",  "retry",        "restart",    "htm-lock-held",
    "htm-transient", "htm-capacity", "htm-other"};

/// One for each block in the program.
struct Site {
  Word Flags;
  /// What its earlier runs have shown.
  Atomic<bool> ExpectsWrite, ReadsMuch;
  /// Its file and line.
  const char *Where;
};
static_assert(sizeof(Site) == abi::SiteWords * sizeof(Word));

struct Thread;
struct BlockProfile;

/// A running block. The outermost, and the nested ones that can be undone by
/// themselves, are pushed.
struct Frame {
  Thread *Owner;
  Site *Block;
  /// The stack below this dies with the block, and so needs no undoing.
  Word StackTop;
  /// The next pushed frame, and the thread's state when this one was pushed.
  Frame *Outer;
  Word UndoSize, GuardCount, UnsafeSteps, Attempts, HandlingCount, ActionCount;
  Frame *Outermost;
  /// The outermost block, or else the innermost that is detached. Its stack may
  /// be another than that of the blocks around it.
  Frame *Root;
  /// These two are set only while profiling.
  BlockProfile *Profile;
  uint64_t Started;
  bool WasLogging, WasInLibrary, IsPushed, CalledFromPlainCode;
  /// It stands even if the blocks around it are undone.
  bool IsDetached;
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
  enum Kind : uint8_t {
    Done,
    // Each of the first in a pair is run on undo, and the second on commit.
    Allocated,
    Freed,
    Constructed,
    Destroyed,
    UserUndo,
    UserCommit,
    /// A destructor is to be registered, or a reference dropped, on commit.
    Registered,
    /// It was acquired and released, and so is given back either way.
    Orphaned
  };

  bool acquires() const { return What == Allocated || What == Constructed; }
  bool releases() const { return What == Freed || What == Destroyed; }
  bool runsOnUndo() const {
    return acquires() || What == UserUndo || What == Orphaned;
  }
  bool runsOnCommit() const { return releases() || What >= UserCommit; }

  Kind What;
  void (*Run)(const Action &);
  void *Object;
  /// Of memory. For an object, the number of the exception that holds it.
  Word Size = 0;
  void *Extra[2] = {};
};

struct ExceptionType;

/// An exception object that instrumented code has allocated.
struct ThrownObject {
  Range Memory;
  /// The innermost pushed block that has run for all of its life.
  const Frame *Scope;
  /// Its address may be used again, but this is not.
  Word Number;
  bool IsThrown = false, IsDiscarded = false, WasLogged = false;
  /// Null if it is still whole after a rollback.
  const ExceptionType *Type = nullptr;
};

/// An exception that is leaving atomic_cancel by way of a copy.
struct RescuedException {
  void *Original, *Copy;
  const ExceptionType *Type;
  Word Bytes;
  /// What gives back all that the copy owns.
  Log<Action> Disposal = {};
  bool IsTaken = false;
};

struct HeldGuard {
  void *Guard;
  enum { Running, Initialised, Threw } State;
};

/// Where a speculative attempt was when its allocator began a block.
struct Eviction {
  Frame *Innermost, *Outermost;
};

struct RestartPlan {
  /// The last is zero unless this attempt is to be abandoned.
  Word Left, Points, Countdown;
};

struct ReadEntry {
  Word Address, Value, Size;
};

/// A thread that waits in a retry.
struct Sleeper {
  enum : unsigned { Spinning, InKernel, Woken };

  Log<ReadEntry> Reads;
  /// It has read something by code that is not instrumented.
  bool WakesAtAnyCommit;
  /// The next that waits for something else, and the next for just the same.
  Sleeper *Next = nullptr, *NextAlike = nullptr;
  Atomic<unsigned> State = {};
};

/// Orec.h says how these are used.
struct Record {
  enum : Word { Owned = 1, Watched = 2, Tick = 4 };

  Atomic<Word> Readers;
  /// A thread's address, or else the time of the last write.
  Atomic<Word> Owner;
};

/// Tells an inline barrier whether its load may stand. Under `orec` it looks at
/// the records. Under other methods it has one that always gives one answer.
struct ReadFilter {
  const Record *Records;
  Word OffsetMask, Bit, RecentMask;
};
static_assert(sizeof(ReadFilter) == abi::FilterWords * sizeof(Word));

struct Process;
struct Tallies;

struct Thread {
  bool DirectReads, DirectWrites;
  /// While set, every instrumented function returns at once.
  Cause Unwinding;
  Method Runs;
  /// Writes are logged even under the lock, because a cancel may follow.
  bool Logging;
  /// The outermost block runs uninstrumented.
  bool RunsPlain;
  /// Plain code that runs now belongs to a library or to the allocator.
  bool InLibrary;
  /// The cancel that is under way lets an exception out.
  bool CancelsByException;
  bool HasValidated;
  /// Code that is not instrumented may have read what a retry would wait on.
  bool ReadsUnseen;
  /// Under `orec`, its reads go into the log and not into Recent.
  bool KeepsAllReads;
  bool IsQueued;
  ReadFilter Filter;
  Word RecentCount;
  Record OpenRecord;
  Frame *Innermost, *Outermost;
  Process *Shared;
  /// Null unless the running block is being profiled.
  BlockProfile *Profile;
  Word Snapshot, UnsafeSteps, ExceptionsMade;
  /// Its bit in the records, if it has one, and the bits that it has taken.
  Word Bit, Displaced;
  Word AttemptsBegun, CommitsWhenAsked;
  /// For `auto`.
  Word LastLook, LooksToSkip, LooksSkipped;
  /// For the profile.
  Word ConflictsOn;
  const char *WhyAlone;
  Atomic<BlockProfile *> Profiles;
  /// The latest unsafe step, or null for a call of UnsafeCallee. That is
  /// otherwise the latest function that was called through a pointer before it.
  const char *UnsafeStep;
  void *UnsafeCallee, *LastLookedUp;
  /// How many of the running nested blocks were begun by plain code.
  Word PlainCallers;
  Range LatestAllocation;
  RestartPlan Restarts;
  Word RestartsDrawn;
  /// Bytes since the last search for what can be given back, and how many more
  /// than the least may come before the next.
  Word Acquired, Allowance;
  static constexpr Word LeastAllowance = 1 << 20;
  int *Errno;
  Eviction *Evictable;
  Site *LastToUpgrade;
  const Site *LastToCancelByException;
  /// To be run between this attempt and the next.
  Action Awaited;
  // Through pointers, so that a C program needs no C++ library.
  void (*UndoExceptions)(Thread &, const Frame &, bool LeavesByException);
  void (*RescueException)(Thread &, const Frame &);
  void (*EndGuards)(Thread &, Word First, bool Commits);
  /// Null unless counts of shared_ptr wait for the end of the transaction. It
  /// says whether it has left an action to drop a last reference.
  bool (*EndCounts)(Thread &);
  void (*ReviveCounts)(Thread &);
  Tallies *Counts;
  /// The function of a control block that is destroying its object now, and
  /// those that have turned out unsafe in this transaction.
  void *Destroying;
  Log<void *> UnsafeDestructors;
  /// Set while an exception's copy is destroyed for show.
  Log<Action> *Disposal;

  /// Each library has handlers for fork, and the first opens this block.
  Word Forks;
  Frame ForkFrame;

  Log<HeldGuard> Guards;
  Log<UndoEntry> Undo;
  Log<Action> Actions;
  Log<ThrownObject> Exceptions;
  Log<RescuedException> Rescued;
  /// The exceptions in flight, with null for each running handler.
  Log<void *> Handling;
  Log<ReadEntry> Reads;
  Log<Record *> OwnedRecords;
  WriteSet Writes;

  /// Only this thread writes these.
  Atomic<Word> TotalCommits, Commits[int(Method::Count)],
      Aborts[int(Cause::Count)];

  /// The second has only records left to release.
  static constexpr Word Idle = ~Word(0), Releasing = Idle - 1;
  /// One of those. Or else, under TML and NOrec, a clock value no later than
  /// this thread's snapshot, and under the others the number of its attempt.
  alignas(CacheLine) Atomic<Word> Announced;
  alignas(CacheLine) Thread *Next;
  Word Owner;
  /// Under `orec`, the latest addresses that it has read.
  static constexpr Word MostRecent = 4096;
  alignas(CacheLine) Word Recent[MostRecent];

  bool isAlone() const { return Runs <= Method::Hardware; }
  /// Abandons the attempt; returns false for the caller to pass on.
  bool fail(Cause Why) {
    Unwinding = Why;
    return false;
  }
  bool needsLock(const char *Why) {
    WhyAlone = Why;
    return fail(Cause::NeedsLock);
  }
  /// The same, unless the attempt has already been abandoned for another cause.
  bool conflict() { return Unwinding == Cause::None && fail(Cause::Conflict); }
};
static_assert(offsetof(Thread, DirectReads) == abi::DirectReads &&
              offsetof(Thread, DirectWrites) == abi::DirectWrites &&
              offsetof(Thread, Unwinding) == abi::Unwinding);

struct CloneTable;
struct LoadedModule;

/// What `auto` has measured.
struct Tuning {
  Atomic<Word> Busy, EpochStart;
  Word CommitsAtStart, Epoch, Rest, Best, Scores[4];
};

struct LockQueue {
  Atomic<unsigned> Tickets, Turn, Sleepers;
};

struct Process {
  /// First in every release.
  Word Version;
  /// Changes only under the lock.
  Atomic<Method> Chosen;
  /// Reasons for a block not to go straight for the lock.
  enum : unsigned { Claimed = 1, Profiled = 2, Forking = 4 };
  Atomic<unsigned> Detours;
  Atomic<unsigned> ClaimantSleeps;
  bool Adapts, PrintsStatistics, TrustsProcessorClock;
  /// Waiters leave the holder of the lock alone until they claim it.
  Atomic<bool> IsPatient;
  Atomic<bool> ClockWentBack, WakesAtAnyCommit;
  /// This is the child of a fork in another thread's block, which never ends.
  bool LostABlock;
  /// Of abi::BlockFlags: a block with any of these runs with a log.
  Atomic<Word> LoggedBlocks;
  /// Zero unless attempts are to be restarted for a test.
  Word RestartSeed;
  Atomic<bool> AllocatorHasBlocks, LostClones;
  Atomic<uint8_t> KnowsSizes;
  Atomic<Thread *> Threads;
  Atomic<CloneTable *> Clones;
  Record *Records;
  Atomic<Sleeper *> Sleepers;

  alignas(CacheLine) unsigned Lock;
  alignas(CacheLine) LockQueue Queue;
  alignas(CacheLine) Atomic<Word> Clock;
  alignas(CacheLine) Tuning Tuned;
  /// Odd while a rollback may bring an object of a shared_ptr back to life.
  alignas(CacheLine) Atomic<Word> Expiries;

  static constexpr Word NumBits = 8 * sizeof(Word);
  alignas(CacheLine) Thread *ByBit[NumBits];
  Word NextBit;
  /// What TMLOWER_PROFILE was at the start.
  char ProfileFile[4096];

  /// Guards Modules and changes to Clones.
  alignas(CacheLine) PthreadObject Mutex;
  LoadedModule *Modules;
  Atomic<bool> TakingGuard;

  bool isLocked(Order How) const { return __atomic_load_n(&Lock, How) != 0; }
  bool isClaimed() const { return Detours.load(Relaxed) & (Claimed | Forking); }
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
/// Null until this library has asked for it.
extern "C" __thread Thread *__tmlower_own_thread;

} // namespace tmlower::runtime
