// Entering and leaving blocks: the retry policy, commit and rollback.
#include "Transaction.h"

using namespace tmlower;
using namespace tmlower::runtime;

/// After this many conflicts a block takes the lock, and so must finish.
static constexpr Word MaxAttempts = 8;

static bool mayRollBack(const Process &P, Word Flags) {
  return (Flags & (abi::Cancellable | abi::ReachesRollback)) ||
         ((Flags & abi::ReachesUnknown) && P.AnyRollback.load(Relaxed));
}

static bool beginInHardware(Thread &T) {
  Process &P = *T.Shared;
  for (int Left = __tmlower_hardware_attempts(); Left > 0; --Left) {
    // Beginning while the lock is held would only waste an attempt.
    for (Backoff Patience; P.isLocked(Relaxed);)
      Patience.wait();
    abi::HardwareStatus Status = __tmlower_hardware_begin(&P.Lock);
    if (Status == abi::Started)
      return true;
    bump(T.Aborts[int(Cause::HardwareLockHeld) + Status - abi::LockHeld]);
    if (Status > abi::Transient)
      break;
  }
  return false;
}

/// Returns the method in force once no lock holder can overlook this thread.
static Method announce(Thread &T) {
  Process &P = *T.Shared;
  for (Backoff Patience;;) {
    // Either the lock holder sees this, or we see the lock.
    T.Announced.exchange(0, SeqCst);
    if (!P.isLocked(SeqCst))
      return P.Chosen.load(Relaxed);
    T.Announced.store(Thread::Idle, Release);
    do
      Patience.wait();
    while (P.isLocked(Relaxed));
  }
}

/// With 32-bit words the clock could wrap, so it starts again well before.
[[gnu::cold]] static void resetClock(Process &P) {
  lockOutOthers(P);
  P.Clock.store(0, Relaxed);
  if (P.Records)
    __builtin_memset(P.Records, 0, orec::NumRecords * sizeof(Word));
  __tmlower_lock_release(&P.Lock);
}

static bool beginBesideOthers(Thread &T, Method Expected, Site &Block) {
  constexpr Word ProbePeriod = 32;
  if (Expected == Method::RwLock && Block.ExpectsWrite.load(Relaxed) &&
      T.TotalCommits.Value % ProbePeriod != 0)
    return false;
  if (sizeof(Word) < 8 && T.Shared->Clock.load(Relaxed) > Thread::Idle / 4)
    resetClock(*T.Shared);
  T.Runs = announce(T);
  if (T.isAlone()) {
    T.Announced.store(Thread::Idle, Release);
    return false;
  }
  if (T.Runs != Method::RwLock) {
    withAlgorithm(T, [&](auto A) { A.begin(T); });
    T.Announced.store(T.Snapshot, Release);
  }
  return true;
}

[[gnu::noinline]] static bool beginWithoutLock(Thread &T, Method Chosen,
                                               Site &Block) {
  if (Chosen != Method::Hardware)
    return beginBesideOthers(T, Chosen, Block);
  T.Runs = Method::Hardware;
  return !(Block.Flags & abi::NotInHardware) && beginInHardware(T);
}

[[gnu::always_inline]] static inline abi::Step beginAttempt(Thread &T,
                                                            Frame &F) {
  Process &P = *T.Shared;
  Word Flags = F.Block->Flags;
  Method Chosen = P.Chosen.load(Relaxed);
  if (Chosen == Method::Lock || F.Attempts >= MaxAttempts ||
      !beginWithoutLock(T, Chosen, *F.Block)) {
    lockOutOthers(P);
    T.Runs = Method::Lock;
  }
  __tmlower_announce_acquire(&P);
  T.Innermost = T.Outermost = &F;
  T.Logging = mayRollBack(P, Flags);
  T.DirectReads = T.Runs <= Method::RwLock;
  T.DirectWrites = !mayUndo(T);
  bool Plain = T.DirectWrites ||
               (T.DirectReads && !T.Logging && (Flags & abi::ReadOnly));
  T.UnsafeSteps = Plain;
  return Plain ? abi::RunPlain : abi::RunInstrumented;
}

/// Waits for each transaction that began before our snapshot. After that none
/// can touch what we have unlinked, or have seen another thread unlink.
static void quiesce(Thread &T) {
  fence(SeqCst);
  T.Shared->forEachThread([&](Thread &Other) {
    for (Backoff Patience; Other.Announced.load(Acquire) < T.Snapshot;)
      Patience.wait();
  });
}

/// Lets other transactions run again.
[[gnu::always_inline]] static inline void endAttempt(Thread &T) {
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

static void undoTo(Thread &T, const Frame &F) {
  T.Unwinding = Cause::None;
  if (T.UnsafeSteps != F.UnsafeSteps)
    fatal("a block cannot be cancelled or retried: it has run code that is not "
          "transaction-safe");
  for (; T.Catches > F.Catches; --T.Catches)
    T.EndCatch();
  restoreMemory(T, F);
  while (T.Actions.Size > F.ActionCount)
    if (Action Last = T.Actions.Items[--T.Actions.Size]; Last.OnUndo)
      Last.OnUndo(Last);
  T.LatestAllocation = {};
}

[[gnu::noinline]] static void finishLogs(Thread &T) {
  T.Undo.clear();
  T.Exceptions.clear();
  // An action may run a transaction of its own.
  Log<Action> Pending = T.Actions;
  T.Actions = {};
  for (const Action &Each : Pending)
    if (Each.OnCommit)
      Each.OnCommit(Each);
  free(T.Actions.Items);
  T.Actions = Pending;
  T.Actions.clear();
}

[[gnu::noinline]] static void wakeSleepers(Process &P) {
  pthread_mutex_lock(&P.Mutex);
  P.Sleepers.store(0, Relaxed);
  ++P.Wakeups;
  pthread_cond_broadcast(&P.Woken);
  pthread_mutex_unlock(&P.Mutex);
}

/// Called with the lock held, so whoever commits next sees the sleeper.
static void endAttemptAndSleep(Thread &T) {
  Process &P = *T.Shared;
  pthread_mutex_lock(&P.Mutex);
  P.Sleepers.store(1, Relaxed);
  endAttempt(T);
  for (Word Seen = P.Wakeups; P.Wakeups == Seen;)
    pthread_cond_wait(&P.Woken, &P.Mutex);
  pthread_mutex_unlock(&P.Mutex);
}

[[gnu::noinline]] static abi::Step abandonAttempt(Thread &T, Frame &F) {
  Cause Why = T.Unwinding;
  bool Speculative = T.Runs > Method::RwLock;
  bump(T.Aborts[int(Why)]);
  undoTo(T, F);
  T.Exceptions.clear();
  if (Speculative)
    withAlgorithm(T, [&](auto A) { A.abandon(T); });
  bool Sleeps = Why == Cause::Retry && T.Runs == Method::Lock;
  if (Sleeps)
    endAttemptAndSleep(T);
  else
    endAttempt(T);
  if (Why == Cause::Cancel || Why == Cause::CancelOuter) {
    if (Speculative)
      quiesce(T);
    return abi::Cancelled;
  }
  if (Why == Cause::Conflict || Why == Cause::Restart)
    Backoff(F.Attempts += F.Attempts < MaxAttempts + 2).wait();
  else
    F.Attempts = MaxAttempts;
  return beginAttempt(T, F);
}

[[gnu::noinline]] static bool commitBesideOthers(Thread &T, Site &Block) {
  if (T.Runs == Method::RwLock) {
    if (Block.ExpectsWrite.load(Relaxed))
      Block.ExpectsWrite.store(false, Relaxed);
    T.LastToUpgrade = T.LastToUpgrade == &Block ? nullptr : T.LastToUpgrade;
    endAttempt(T);
    return true;
  }
  __tmlower_announce_release(T.Shared);
  if (!withAlgorithm(T, [&](auto A) { return A.commit(T); }))
    return T.fail(Cause::Conflict);
  endAttempt(T);
  // A block that does not acquire cannot privatise, but it may free.
  if (!(Block.Flags & abi::NoAcquire) || T.Actions.Size != 0)
    quiesce(T);
  __tmlower_announce_acquire(T.Shared);
  return true;
}

[[gnu::noinline]] static abi::Step enterNested(Thread &T, Frame &F,
                                               bool FromPlainCode) {
  F.CalledFromPlainCode = FromPlainCode;
  F.IsPushed = F.Block->Flags & abi::Cancellable;
  if (!F.IsPushed)
    return FromPlainCode && (T.DirectWrites || (T.UnsafeSteps && !T.isAlone()))
               ? abi::RunPlain
               : abi::RunInstrumented;
  // Writes that are held back cannot be undone in part.
  if (T.Runs == Method::NOrec && !becomeAlone(T))
    return abi::Done;
  F.Outer = T.Innermost;
  F.UndoSize = T.Undo.Size;
  F.ActionCount = T.Actions.Size;
  F.Catches = T.Catches;
  F.UnsafeSteps = T.UnsafeSteps;
  F.WasLogging = T.Logging;
  T.Innermost = &F;
  T.Logging = true;
  T.DirectWrites = false;
  T.LatestAllocation = {};
  return abi::RunInstrumented;
}

[[gnu::noinline]] static abi::Step leaveNested(Thread &T, Frame &F) {
  // An outer cancel stops at the first block marked [[outer]], which may itself
  // stand in a synchronized block.
  bool Stops =
      F.IsPushed &&
      (T.Unwinding == Cause::Cancel ||
       (T.Unwinding == Cause::CancelOuter && (F.Block->Flags & abi::Outer)));
  if (Stops) {
    bump(T.Aborts[int(T.Unwinding)]);
    undoTo(T, F);
  }
  if (T.Unwinding != Cause::None && F.CalledFromPlainCode)
    fatal("a retry or outer cancel cannot undo the unsafe or transaction_pure "
          "code around it");
  if (F.IsPushed) {
    T.Innermost = F.Outer;
    T.Logging = F.WasLogging;
    T.DirectWrites = !mayUndo(T);
    if (T.DirectWrites)
      T.Undo.Size = F.UndoSize;
  }
  return Stops ? abi::Cancelled : abi::Done;
}

[[gnu::noinline]] static void noteException(Thread &T, Word Flags) {
  if (T.Unwinding != Cause::None)
    return;
  if ((Flags & abi::AbortsOnException) || !(Flags & abi::HasHandler))
    fatal("an exception left an atomic block that does not allow it");
  if (Flags & abi::CancelsOnException)
    T.Unwinding = Cause::Cancel;
}

extern "C" {
[[gnu::noinline]] abi::Step __tmlower_enter(Thread *T, Frame *F, Site *Block,
                                            void *StackTop, int FromPlainCode) {
  F->Block = Block;
  F->StackTop = Word(StackTop);
  if (T->Outermost)
    return enterNested(*T, *F, FromPlainCode);
  F->UndoSize = F->ActionCount = F->UnsafeSteps = F->Attempts = 0;
  F->Catches = T->Catches;
  return beginAttempt(*T, *F);
}

[[gnu::noinline]] abi::Step __tmlower_leave(Thread *T, Frame *F,
                                            int ByException) {
  constexpr Word CommitsBetweenLooks = 64;
  if (ByException)
    noteException(*T, F->Block->Flags);
  if (F != T->Outermost)
    return leaveNested(*T, *F);
  if (T->Unwinding != Cause::None)
    return abandonAttempt(*T, *F);
  if (T->isAlone())
    endAttempt(*T);
  else if (!commitBesideOthers(*T, *F->Block))
    return abandonAttempt(*T, *F);

  Process &P = *T->Shared;
  bump(T->Commits[int(T->Runs)]);
  if (P.Sleepers.load(Relaxed))
    wakeSleepers(P);
  if (T->Undo.Size | T->Actions.Size | T->Exceptions.Size)
    finishLogs(*T);
  if (bump(T->TotalCommits) % CommitsBetweenLooks == 0 && P.Adapts)
    adapt(P);
  return abi::Done;
}

// Instrumented code calls the first of each pair, and plain code the second.
void __tmlower_direct___tmlower_cancel(int Outer) {
  __tmlower_thread()->fail(Outer ? Cause::CancelOuter : Cause::Cancel);
}
void __tmlower_cancel(int) {
  fatal("__transaction_cancel outside the block that it cancels");
}

void __tmlower_direct___tmlower_retry() {
  __tmlower_thread()->fail(Cause::Retry);
}
void __tmlower_retry() {
  fatal("__transaction_retry outside a block, or after unsafe code");
}
}
