// The way out of a block, which leads through __tmlower_leave and leave. An
// attempt that does not commit goes on to abandonAttempt.
#include "runtime/core/State.h"

using namespace tmlower;
using namespace tmlower::runtime;

[[gnu::always_inline]] void runtime::endAttempt(Thread &T, Method Runs) {
  T.Innermost = T.Outermost = nullptr;
  T.Memory.Latest = {};
  __tmlower_announce_release(T.Shared);
  if (Runs == Method::Hardware)
    __tmlower_hardware_commit();
  else if (Runs == Method::Lock)
    unlock(*T.Shared);
  else
    T.Lock.Announced.store(LockUser::Idle, Release);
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
  return beginWithExtras(T, F);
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

static constexpr Word CommitsBetweenLooks = 64;

[[gnu::noinline]] static abi::Step doChores(Thread &T, Frame &F) {
  Process &P = *T.Shared;
  bool IsTimeToLook = T.Stats.TotalCommits.Value % CommitsBetweenLooks == 0;
  finishLogs(T, F);
  if (IsTimeToLook && P.Given.Adapts)
    adapt(T);
  return abi::Done;
}

/// Whether leaving takes more than the method's own commit.
[[gnu::always_inline]] static inline bool
hasExtras(const Thread &T, const Frame &F, Method Runs) {
  const Sleepers &Waiting = T.Shared->Waiting;
  return &F != T.Outermost || T.Unwinding != Cause::None || T.Profile.Running ||
         (Runs <= Method::Hardware
              ? T.Logging || Waiting.First.load(Relaxed)
              : T.Restarts.Countdown || Waiting.WakesAtAnyCommit.load(Relaxed));
}

/// Every block ends here. What \p HasExtras guards has nothing to do otherwise.
[[gnu::always_inline]] static inline abi::Step
leave(Thread &T, Frame &F, Method Runs, bool HasExtras) {
  if (HasExtras) {
    if (&F != T.Outermost)
      return leaveNested(T, F);
    if (T.Unwinding != Cause::None)
      return abandonAttempt(T, F);
    if (T.Counts.OwesDestructor)
      giveUpUndoing(T);
    if (T.Counts.End)
      T.Counts.End(T);
    // Whoever has the lock next may wait for a guard without letting it go.
    if (T.Guards.Size)
      T.Guards.End(T, 0, /*Commits=*/true);
  }
  if (Runs > Method::Hardware) {
    if (!commitBesideOthers(T, Runs, *F.Block))
      return abandonAttempt(T, F);
    if (HasExtras && T.Shared->Waiting.WakesAtAnyCommit.load(Relaxed))
      wakeWithoutLock(T);
  } else if (HasExtras) {
    T.Reads.clear();
    endAttemptAndWake(T, /*HasCommitted=*/true);
  } else {
    endAttempt(T, Runs);
  }
  if (HasExtras && T.Profile.Running)
    endProfile(T, F, true);
  bump(T.Stats.Commits[int(Runs)]);
  bool HasChores = bump(T.Stats.TotalCommits) % CommitsBetweenLooks == 0 ||
                   (T.Undo.Size | T.Actions.Size | T.Exceptions.Thrown.Size |
                    T.Exceptions.Handling.Size);
  return HasChores ? doChores(T, F) : abi::Done;
}

[[gnu::noinline]] static abi::Step leaveWithExtras(Thread &T, Frame &F,
                                                   bool ByException) {
  if (&F == T.Outermost && T.Unwinding != Cause::Conflict &&
      T.Unwinding != Cause::NeedsLock)
    restartsAtEnd(T);
  if (ByException)
    noteException(T, F);
  return leave(T, F, T.Runs, true);
}

/// The compiler makes a short path of leave for each method that `auto` uses in
/// software.
template <Method Runs>
[[gnu::noinline]] static abi::Step leaveWithoutExtras(Thread &T, Frame &F) {
  return leave(T, F, Runs, false);
}

[[gnu::noinline]] abi::Step runtime::__tmlower_leave(Frame *F,
                                                     int ByException) {
  Thread &T = *F->Owner;
  Method Runs = T.Runs;
  if (ByException || hasExtras(T, *F, Runs))
    return leaveWithExtras(T, *F, ByException);
  if (Runs == Method::Lock) [[likely]]
    return leave(T, *F, Method::Lock, false);
  return Runs == Method::Orec     ? leaveWithoutExtras<Method::Orec>(T, *F)
         : Runs == Method::RwLock ? leaveWithoutExtras<Method::RwLock>(T, *F)
                                  : leaveWithExtras(T, *F, false);
}

extern "C" {
void __tmlower_direct___tmlower_cancel(int Outer, const char *) {
  __tmlower_thread()->fail(Outer ? Cause::CancelOuter : Cause::Cancel);
}

void __tmlower_direct___tmlower_retry(const char *) {
  __tmlower_thread()->fail(Cause::Retry);
}
}
