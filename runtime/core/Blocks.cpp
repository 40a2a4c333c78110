// Entering and leaving blocks: the retry policy, commit and rollback.
#include "runtime/core/Restarts.h"

using namespace tmlower;
using namespace tmlower::runtime;

/// After this many conflicts a block takes the lock, and so must finish.
static constexpr Word MaxAttempts = 8;
/// In place of that number, for a block that has to record what it reads.
static constexpr Word AfterRetry = ~Word(0);

/// Once the attempt has its method.
[[gnu::always_inline]] static inline abi::Step
chooseVersion(Thread &T, Frame &F, bool IsFirst, bool Records) {
  constexpr Word ProbePeriod = 64;
  Process &P = *T.Shared;
  Word Flags = F.Block->Flags;
  __tmlower_announce_acquire(&P);
  T.Innermost = T.Outermost = &F;
  T.Logging = (Flags & P.LoggedBlocks.load(Relaxed)) || Records;
  T.DirectReads = T.Runs <= Method::RwLock && !Records;
  T.DirectWrites = !mayUndo(T);
  bool Plain = T.DirectWrites ||
               (T.DirectReads && !T.Logging && (Flags & abi::ReadOnly));
  // Only the instrumented version can tell the profile what is unsafe.
  if (T.Profile && T.Profile->Runs % ProbePeriod == 1)
    Plain = false;
  T.RunsPlain = Plain;
  if (!Plain) {
    T.LastLookedUp = T.Destroying = nullptr;
    if (IsFirst)
      T.UnsafeDestructors.Size = 0;
    T.ReadsUnseen = false;
    chooseFilter(T);
    if (P.RestartSeed)
      planRestart(T, IsFirst);
  }
  T.UnsafeSteps = 0;
  return Plain ? abi::RunPlain : abi::RunInstrumented;
}

[[gnu::noinline]] static abi::Step beginAttempt(Thread &T, Frame &F,
                                                bool IsFirst) {
  Process &P = *T.Shared;
  if (P.Detours.load(Relaxed) & Process::Profiled) {
    if (IsFirst)
      startProfile(T, F);
    T.Profile = F.Profile;
  }
  Method Chosen = P.Chosen.load(Relaxed);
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
  T.UnsafeSteps = 0;
}

void runtime::beginWithLockHeld(Thread &T, Frame &F) {
  prepareOutermost(T, F);
  runPlainAndAlone(T, F);
}

void runtime::undoMemory(Thread &T, const Frame &F) {
  T.Unwinding = Cause::None;
  if (T.UnsafeSteps != F.UnsafeSteps)
    fatalAfterUnsafeStep(
        T, *F.Block,
        "a block cannot be cancelled or retried: it has run code that is not "
        "transaction-safe");
  if (T.Exceptions.Size | T.Handling.Size)
    T.UndoExceptions(T, F, T.CancelsByException);
  T.CancelsByException = false;
  restoreMemory(T, F);
  if (T.EndCounts)
    T.ReviveCounts(T);
  if (T.Guards.Size > F.GuardCount)
    T.EndGuards(T, F.GuardCount, /*Commits=*/false);
  T.LatestAllocation = {};
}

/// The actions of earlier transactions remain while one of them runs a block.
[[gnu::noinline]] static void finishLogs(Thread &T, const Frame &F) {
  T.Undo.clear();
  T.Exceptions.Size = T.Handling.Size = 0;
  T.Acquired = T.Allowance = 0;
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
    withAlgorithm(T, [&](auto A) { A.abandon(T); });
  if (Why == Cause::Retry)
    prepareToSleep(T, F, Own);
  T.Reads.clear();
  if (WasAlone)
    undoActions(T, F);
  // A destructor that is left to run may bring what a retry waits for.
  bool MustDestroy = T.EndCounts && T.EndCounts(T);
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
  bool IsProfiled = T.Profile;
  T.Restarts.Countdown = 0;
  bump(T.Aborts[int(Why)]);
  if (IsProfiled)
    profileAbort(T, Why);
  undoAttempt(T, F, Why);
  if (IsProfiled && Cancels)
    endProfile(T, F, false);
  finishLogs(T, F);
  if (Action Wait = T.Awaited; Wait.What != Action::Done) {
    T.Awaited = {};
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
    if (T.RescueException && T.Exceptions.Size)
      T.RescueException(T, F);
    T.CancelsByException = true;
    T.LastToCancelByException = &Block;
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
  if (P.Detours.load(Relaxed) ||
      (HasRecords ? Block.ReadsMuch : Block.ExpectsWrite).load(Relaxed) ||
      !tryToAnnounce(T, nextAttempt(T)))
    return beginAttempt(T, F, true);
  if (P.Chosen.load(Relaxed) != Expected ||
      (HasRecords && (!T.Bit || clockNeedsReset(P)))) {
    T.Announced.store(Thread::Idle, Release);
    return beginAttempt(T, F, true);
  }
  T.Runs = Expected;
  T.KeepsAllReads = false;
  if (HasRecords)
    Orec::begin(T);
  return chooseVersion(T, F, true, false);
}

/// The commonest way, plain under a free lock, calls nothing.
[[gnu::always_inline]] static inline abi::Step enter(Thread &T, Frame &F,
                                                     bool FromPlainCode) {
  F.Owner = &T;
  if (T.Outermost)
    return T.Evictable ? enterFromAllocator(T, F)
                       : enterNested(T, F, FromPlainCode);
  prepareOutermost(T, F);
  Process &P = *T.Shared;
  Method Chosen = P.Chosen.load(Relaxed);
  if (Chosen != Method::Lock)
    return Chosen == Method::Orec     ? beginAsUsual<Method::Orec>(T, F)
           : Chosen == Method::RwLock ? beginAsUsual<Method::RwLock>(T, F)
                                      : beginAttempt(T, F, true);
  if (P.Detours.load(Relaxed) || !__tmlower_lock_try(&P.Lock))
    return beginAttempt(T, F, true);
  if (P.Chosen.load(Relaxed) != Method::Lock ||
      (F.Block->Flags & P.LoggedBlocks.load(Relaxed)))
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
  bool IsTimeToLook = T.TotalCommits.Value % CommitsBetweenLooks == 0;
  finishLogs(T, F);
  if (IsTimeToLook && P.Adapts)
    adapt(T);
  return abi::Done;
}

[[gnu::always_inline]] static inline abi::Step afterCommit(Thread &T,
                                                           Frame &F) {
  bump(T.Commits[int(T.Runs)]);
  bool HasChores =
      bump(T.TotalCommits) % CommitsBetweenLooks == 0 ||
      (T.Undo.Size | T.Actions.Size | T.Exceptions.Size | T.Handling.Size);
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
  if (T.EndCounts && (T.EndCounts(T) || T.UnsafeDestructors.Size))
    giveUpUndoing(T);
  // Whoever has the lock next may wait for a guard without letting it go.
  if (T.Guards.Size)
    T.EndGuards(T, 0, /*Commits=*/true);
  if (T.isAlone())
    commitAlone(T);
  else if (!commitBesideOthers(T, *F.Block))
    return abandonAttempt(T, F);
  else if (T.Shared->WakesAtAnyCommit.load(Relaxed))
    wakeWithoutLock(T);
  if (T.Profile)
    endProfile(T, F, true);
  return afterCommit(T, F);
}

/// And what leaveInAnyState does for them.
[[gnu::noinline]] static abi::Step leaveAsUsual(Thread &T, Frame &F) {
  Process &P = *T.Shared;
  if (T.Restarts.Countdown || P.WakesAtAnyCommit.load(Relaxed) ||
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
      T.Profile)
    return leaveInAnyState(T, *F, ByException);
  if (T.Runs != Method::Lock)
    return leaveAsUsual(T, *F);
  if (T.Logging || T.Shared->Sleepers.load(Relaxed))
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
