#include "runtime/core/State.h"

using namespace tmlower;
using namespace tmlower::runtime;

/// After this many conflicts a block takes the lock, and so must finish.
static constexpr Word MaxAttempts = 8;
/// In place of that number, for a block that has to record what it reads.
static constexpr Word AfterRetry = ~Word(0);

void runtime::prepareThread(Thread &T, Process &P) {
  T.Shared = &P;
  T.Lock.Announced.Value = LockUser::Idle;
  T.Filter.Open.Readers.Value = 1;
  chooseFilter(T);
}

[[gnu::always_inline]] void runtime::endAttempt(Thread &T) {
  T.Innermost = T.Outermost = nullptr;
  T.Memory.Latest = {};
  __tmlower_announce_release(T.Shared);
  if (T.Runs == Method::Lock)
    unlock(*T.Shared);
  else if (T.Runs == Method::Hardware)
    __tmlower_hardware_commit();
  else
    T.Lock.Announced.store(LockUser::Idle, Release);
}

/// Once the attempt has its method.
[[gnu::always_inline]] static inline abi::Step
chooseVersion(Thread &T, Frame &F, bool IsFirst, bool Records) {
  constexpr Word ProbePeriod = 64;
  Process &P = *T.Shared;
  Word Flags = F.Block->Flags;
  __tmlower_announce_acquire(&P);
  T.Innermost = T.Outermost = &F;
  T.Logging = (Flags & P.Choice.LoggedBlocks.load(Relaxed)) || Records;
  T.DirectReads = T.Runs <= Method::RwLock && !Records;
  T.DirectWrites = !T.mayUndo();
  bool Plain = T.DirectWrites ||
               (T.DirectReads && !T.Logging && (Flags & abi::ReadOnly));
  // Only the instrumented version can tell the profile what is unsafe.
  if (T.Profile.Running && T.Profile.Running->Runs % ProbePeriod == 1)
    Plain = false;
  T.RunsPlain = Plain;
  if (!Plain) {
    T.Unsafe.LastLookedUp = T.Counts.Destroying = nullptr;
    if (IsFirst)
      T.Counts.UnsafeDestructors.Size = 0;
    T.Retry.ReadsUnseen = false;
    chooseFilter(T);
    if (P.Given.RestartSeed)
      planRestart(T, IsFirst);
  }
  T.Unsafe.Count = 0;
  return Plain ? abi::RunPlain : abi::RunInstrumented;
}

[[gnu::noinline]] static abi::Step beginAttempt(Thread &T, Frame &F,
                                                bool IsFirst) {
  Process &P = *T.Shared;
  if (P.Choice.Detours.load(Relaxed) & MethodChoice::Profiled) {
    if (IsFirst)
      startProfile(T, F);
    T.Profile.Running = F.Profile;
  }
  Method Chosen = P.Choice.Chosen.load(Relaxed);
  T.Innermost = &F;
  if (Chosen == Method::Lock || F.Attempts >= MaxAttempts ||
      !beginWithoutLock(T, Chosen, *F.Block)) {
    lockOutOthers(T);
    T.Runs = Method::Lock;
  }
  return chooseVersion(T, F, IsFirst, F.Attempts == AfterRetry);
}

[[gnu::noinline]] static abi::Step beginAfterTakingLock(Thread &T, Frame &F) {
  waitForOthers(*T.Shared);
  T.Runs = Method::Lock;
  return chooseVersion(T, F, true, false);
}

[[gnu::always_inline]] static inline void prepareOutermost(Thread &T,
                                                           Frame &F) {
  F.Root = &F;
  F.Outer = nullptr;
  F.UndoSize = F.HandlingCount = F.GuardCount = F.UnsafeSteps = F.Attempts = 0;
  F.ActionCount = T.Actions.Size;
}

[[gnu::always_inline]] static inline void runPlainAndAlone(Thread &T,
                                                           Frame &F) {
  __tmlower_announce_acquire(T.Shared);
  T.Runs = Method::Lock;
  T.Innermost = T.Outermost = &F;
  T.Logging = false;
  T.DirectReads = T.DirectWrites = T.RunsPlain = true;
  T.Unsafe.Count = 0;
}

void runtime::beginWithLockHeld(Thread &T, Frame &F) {
  prepareOutermost(T, F);
  runPlainAndAlone(T, F);
}

void runtime::undoMemory(Thread &T, const Frame &F) {
  T.Unwinding = Cause::None;
  if (T.Unsafe.Count != F.UnsafeSteps)
    fatalAfterUnsafeStep(
        T, *F.Block,
        "a block cannot be cancelled or retried: it has run code that is not "
        "transaction-safe");
  if (T.Exceptions.Thrown.Size | T.Exceptions.Handling.Size)
    T.Exceptions.Undo(T, F, T.Exceptions.LeavesByCancel);
  T.Exceptions.LeavesByCancel = false;
  restoreMemory(T, F);
  if (T.Counts.End)
    T.Counts.Revive(T);
  if (T.Guards.Size > F.GuardCount)
    T.Guards.End(T, F.GuardCount, /*Commits=*/false);
  T.Memory.Latest = {};
}

/// The actions of earlier transactions remain while one of them runs a block.
[[gnu::noinline]] static void finishLogs(Thread &T, const Frame &F) {
  T.Undo.clear();
  T.Exceptions.Thrown.Size = T.Exceptions.Handling.Size = 0;
  T.Actions.Acquired = T.Actions.Allowance = 0;
  commitActions(T, F.ActionCount);
  if (F.ActionCount == 0)
    T.Actions.clear();
}

/// Undoes an attempt, lets others run, and sleeps if it is for a retry.
static void undoAttempt(Thread &T, Frame &F, Cause Why) {
  bool WasAlone = T.isAlone(), Speculative = T.Runs > Method::RwLock;
  Sleeper Own;
  undoMemory(T, F);
  if (Speculative)
    withAlgorithm(T.Runs, [&](auto A) { A.abandon(T); });
  if (Why == Cause::Retry)
    prepareToSleep(T, F, Own);
  T.Reads.clear();
  if (WasAlone)
    undoActions(T, F);
  // A destructor that is left to run may bring what a retry waits for.
  bool MustDestroy = T.Counts.End && T.Counts.End(T);
  if (Why == Cause::Retry && !MustDestroy)
    return endAttemptAndSleep(T, Own);
  if (Why == Cause::Retry)
    Own.Reads.release();
  endAttemptAndWake(T, /*HasCommitted=*/false);
  if (Speculative && (Why == Cause::Cancel || Why == Cause::CancelOuter))
    quiesce(T);
  if (!WasAlone)
    undoActions(T, F);
}

[[gnu::noinline]] static abi::Step abandonAttempt(Thread &T, Frame &F) {
  bool Retries = T.Unwinding == Cause::Retry;
  Cause Why =
      Retries && F.Attempts != AfterRetry ? Cause::NeedsLock : T.Unwinding;
  bool Cancels = Why == Cause::Cancel || Why == Cause::CancelOuter;
  bool IsProfiled = T.Profile.Running;
  T.Restarts.Countdown = 0;
  bump(T.Stats.Aborts[int(Why)]);
  if (IsProfiled)
    profileAbort(T, Why);
  undoAttempt(T, F, Why);
  if (IsProfiled && Cancels)
    endProfile(T, F, false);
  finishLogs(T, F);
  if (Action Wait = T.Actions.Awaited; Wait.What != Action::Done) {
    T.Actions.Awaited = {};
    Wait.Run(Wait);
  }
  if (Cancels)
    return abi::Cancelled;
  if (Retries || F.Attempts == AfterRetry)
    F.Attempts = AfterRetry;
  else if (Why == Cause::Conflict || Why == Cause::Restart)
    Backoff(F.Attempts += F.Attempts < MaxAttempts + 2).wait();
  else
    F.Attempts = MaxAttempts;
  return beginAttempt(T, F, false);
}

[[gnu::noinline]] static void noteException(Thread &T, const Frame &F) {
  const Site &Block = *F.Block;
  Word Flags = Block.Flags;
  if (T.Unwinding != Cause::None)
    return;
  if (Flags & abi::AbortsOnException)
    fatalIn(Block, "an exception left an atomic block that does not allow it");
  if ((Flags & abi::CancelsOnException) && (Flags & abi::HasHandler)) {
    if (T.Exceptions.Rescue && T.Exceptions.Thrown.Size)
      T.Exceptions.Rescue(T, F);
    T.Exceptions.LeavesByCancel = true;
    T.Exceptions.LastToCancel = &Block;
    T.fail(Cause::Cancel);
  }
}

[[gnu::noinline, gnu::cold]] static abi::Step enterFromAllocator(Thread &T,
                                                                 Frame &F) {
  evict(T);
  prepareOutermost(T, F);
  return beginAttempt(T, F, true);
}

/// What beginAttempt does for the two methods that `auto` runs beside others,
/// when nothing is out of the ordinary.
template <Method Expected>
[[gnu::noinline]] static abi::Step beginAsUsual(Thread &T, Frame &F) {
  Process &P = *T.Shared;
  const Site &Block = *F.Block;
  constexpr bool HasRecords = Expected == Method::Orec;
  if (P.Choice.Detours.load(Relaxed) ||
      (HasRecords ? Block.ReadsMuch : Block.ExpectsWrite).load(Relaxed) ||
      !tryToAnnounce(T, nextAttempt(T)))
    return beginAttempt(T, F, true);
  if (P.Choice.Chosen.load(Relaxed) != Expected ||
      (HasRecords && (!T.Orec.Bit || clockNeedsReset(P)))) {
    T.Lock.Announced.store(LockUser::Idle, Release);
    return beginAttempt(T, F, true);
  }
  T.Runs = Expected;
  T.Orec.KeepsAllReads = false;
  if (HasRecords)
    Orec::begin(T);
  return chooseVersion(T, F, true, false);
}

/// The commonest way, plain under a free lock, calls nothing.
[[gnu::always_inline]] static inline abi::Step enter(Thread &T, Frame &F,
                                                     bool FromPlainCode) {
  F.Owner = &T;
  if (T.Outermost)
    return T.Memory.Evictable ? enterFromAllocator(T, F)
                              : enterNested(T, F, FromPlainCode);
  prepareOutermost(T, F);
  Process &P = *T.Shared;
  Method Chosen = P.Choice.Chosen.load(Relaxed);
  if (Chosen != Method::Lock)
    return Chosen == Method::Orec     ? beginAsUsual<Method::Orec>(T, F)
           : Chosen == Method::RwLock ? beginAsUsual<Method::RwLock>(T, F)
                                      : beginAttempt(T, F, true);
  if (P.Choice.Detours.load(Relaxed) || !__tmlower_lock_try(&P.Lock.Held))
    return beginAttempt(T, F, true);
  if (P.Choice.Chosen.load(Relaxed) != Method::Lock ||
      (F.Block->Flags & P.Choice.LoggedBlocks.load(Relaxed)))
    return beginAfterTakingLock(T, F);
  runPlainAndAlone(T, F);
  return abi::RunPlain;
}

[[gnu::noinline, gnu::cold]] static abi::Step
enterOnNewThread(Frame &F, bool FromPlainCode) {
  return enter(*__tmlower_thread(), F, FromPlainCode);
}

static constexpr Word CommitsBetweenLooks = 64;

[[gnu::noinline]] static abi::Step doChores(Thread &T, Frame &F) {
  Process &P = *T.Shared;
  bool IsTimeToLook = T.Stats.TotalCommits.Value % CommitsBetweenLooks == 0;
  finishLogs(T, F);
  if (IsTimeToLook && P.Given.Adapts)
    adapt(T);
  return abi::Done;
}

[[gnu::always_inline]] static inline abi::Step afterCommit(Thread &T,
                                                           Frame &F) {
  bump(T.Stats.Commits[int(T.Runs)]);
  bool HasChores = bump(T.Stats.TotalCommits) % CommitsBetweenLooks == 0 ||
                   (T.Undo.Size | T.Actions.Size | T.Exceptions.Thrown.Size |
                    T.Exceptions.Handling.Size);
  return HasChores ? doChores(T, F) : abi::Done;
}

static void commitAlone(Thread &T) {
  T.Reads.clear();
  endAttemptAndWake(T, /*HasCommitted=*/true);
}

[[gnu::noinline]] static abi::Step leaveInAnyState(Thread &T, Frame &F,
                                                   bool ByException) {
  if (T.Restarts.Countdown && &F == T.Outermost &&
      T.Unwinding != Cause::Conflict && T.Unwinding != Cause::NeedsLock)
    restartsAtEnd(T);
  if (ByException)
    noteException(T, F);
  if (&F != T.Outermost)
    return leaveNested(T, F);
  if (T.Unwinding != Cause::None)
    return abandonAttempt(T, F);
  if (T.Counts.End && (T.Counts.End(T) || T.Counts.UnsafeDestructors.Size))
    giveUpUndoing(T);
  // Whoever has the lock next may wait for a guard without letting it go.
  if (T.Guards.Size)
    T.Guards.End(T, 0, /*Commits=*/true);
  if (T.isAlone())
    commitAlone(T);
  else if (!commitBesideOthers(T, *F.Block))
    return abandonAttempt(T, F);
  else if (T.Shared->Waiting.WakesAtAnyCommit.load(Relaxed))
    wakeWithoutLock(T);
  if (T.Profile.Running)
    endProfile(T, F, true);
  return afterCommit(T, F);
}

/// And what leaveInAnyState does for them.
[[gnu::noinline]] static abi::Step leaveAsUsual(Thread &T, Frame &F) {
  Process &P = *T.Shared;
  if (T.Restarts.Countdown || P.Waiting.WakesAtAnyCommit.load(Relaxed) ||
      !(T.Runs == Method::Orec || (T.Runs == Method::RwLock && T.RunsPlain)))
    return leaveInAnyState(T, F, false);
  __tmlower_announce_release(&P);
  if (T.Runs == Method::Orec && !Orec::commit(T)) {
    T.fail(Cause::Conflict);
    return abandonAttempt(T, F);
  }
  endAttempt(T);
  __tmlower_announce_acquire(&P);
  if (T.Undo.Capacity <= T.Undo.KeptItems)
    T.Undo.Size = 0;
  return afterCommit(T, F);
}

/// Compiled code does not look for the thread's state itself. It would keep the
/// address, even in a fiber that then moves to another thread.
extern "C" [[gnu::noinline]] abi::Step
__tmlower_enter(Frame *F, Site *Block, void *StackTop, int FromPlainCode) {
  F->Block = Block;
  F->StackTop = Word(StackTop);
  Thread *Own = __tmlower_own_thread;
  return Own ? enter(*Own, *F, FromPlainCode)
             : enterOnNewThread(*F, FromPlainCode);
}

[[gnu::noinline]] abi::Step runtime::__tmlower_leave(Frame *F,
                                                     int ByException) {
  Thread &T = *F->Owner;
  if (ByException || F != T.Outermost || T.Unwinding != Cause::None ||
      T.Profile.Running)
    return leaveInAnyState(T, *F, ByException);
  if (T.Runs != Method::Lock)
    return leaveAsUsual(T, *F);
  if (T.Logging || T.Shared->Waiting.First.load(Relaxed))
    return leaveInAnyState(T, *F, false);
  endAttempt(T);
  return afterCommit(T, *F);
}

extern "C" {
void __tmlower_direct___tmlower_cancel(int Outer, const char *) {
  __tmlower_thread()->fail(Outer ? Cause::CancelOuter : Cause::Cancel);
}

void __tmlower_direct___tmlower_retry(const char *) {
  __tmlower_thread()->fail(Cause::Retry);
}
}
