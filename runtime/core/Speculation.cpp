#include "runtime/core/State.h"

using namespace tmlower;
using namespace tmlower::runtime;

static bool hasOneClock(Method Runs) {
  return Runs > Method::RwLock && Runs != Method::Orec;
}

[[gnu::noinline]] static bool announceOnceFree(Thread &T, Word Mark) {
  constexpr int MostTries = 3;
  for (int Tries = 0; Tries < MostTries && waitUntilFree(T); ++Tries)
    if (tryToAnnounce(T, Mark))
      return true;
  return false;
}

/// Does under the lock what a thread needs before it can speculate.
[[gnu::cold, gnu::noinline]] static bool prepareToSpeculate(Thread &T,
                                                            Method Runs) {
  Process &P = *T.Shared;
  lockOutOthers(T);
  if (clockNeedsReset(P))
    resetClock(P);
  bool IsReady = Runs != Method::Orec || T.Orec.Bit || findBitFor(T);
  unlock(P);
  return IsReady;
}

[[gnu::always_inline]] bool
runtime::beginBesideOthers(Thread &T, Method Runs, Site &Block, bool MayWait) {
  constexpr Word ProbePeriod = 32;
  Process &P = *T.Shared;
  if (Runs == Method::RwLock && Block.ExpectsWrite.load(Relaxed) &&
      T.Stats.TotalCommits.Value % ProbePeriod != 0)
    return false;
  for (;;) {
    Word Mark = hasOneClock(Runs) ? 0 : nextAttempt(T);
    if (!tryToAnnounce(T, Mark) && !(MayWait && announceOnceFree(T, Mark)))
      return false;
    // The method may have changed before we were announced. TML and NOrec have
    // no records to show what sleepers have read.
    bool MayRun = P.Choice.Chosen.load(Relaxed) == Runs &&
                  !(hasOneClock(Runs) && P.Waiting.First.load(Relaxed) &&
                    !(Block.Flags & abi::ReadOnly));
    if (MayRun && Runs == Method::RwLock)
      return true;
    if (MayRun && (Runs != Method::Orec || T.Orec.Bit) && !clockNeedsReset(P))
        [[likely]]
      break;
    T.Lock.Announced.store(LockUser::Idle, Release);
    if (!MayRun || !MayWait || !prepareToSpeculate(T, Runs))
      return false;
  }
  T.Orec.KeepsAllReads = Block.ReadsMuch.load(Relaxed);
  withAlgorithm(Runs, [&](auto A) { A.begin(T); });
  if (hasOneClock(Runs))
    T.Lock.Announced.store(T.Speculates.Snapshot, Release);
  return true;
}

void runtime::switchMethod(Thread &T, Method New) {
  Process &P = *T.Shared;
  Method Old = P.Choice.Chosen.load(Relaxed);
  if (Old == New)
    return;
  lockOutOthers(T);
  if (New == Method::Orec)
    prepareRecords(P);
  if (New == Method::Orec || Old == Method::Orec)
    watchRecords(P, New == Method::Orec);
  P.Choice.Chosen.store(New, Relaxed);
  unlock(P);
}

void runtime::quiesce(Thread &T) {
  // The writers of `orec` have waited for themselves.
  if (T.Runs == Method::Orec)
    return;
  Stopwatch Waiting(T.Profile);
  fence(SeqCst);
  T.Shared->forEachThread([&](Thread &Other) {
    for (Backoff Patience;
         Other.Lock.Announced.load(Acquire) < T.Speculates.Snapshot;)
      Patience.waitForThread();
  });
}

[[gnu::always_inline]] bool runtime::commitBesideOthers(Thread &T, Method Runs,
                                                        Site &Block) {
  if (Runs == Method::RwLock) {
    if (Block.ExpectsWrite.load(Relaxed))
      Block.ExpectsWrite.store(false, Relaxed);
    if (T.Speculates.LastToUpgrade == &Block)
      T.Speculates.LastToUpgrade = nullptr;
    endAttempt(T, Runs);
    return true;
  }
  __tmlower_announce_release(T.Shared);
  if (!withAlgorithm(Runs, [&](auto A) { return A.commit(T); }))
    return T.fail(Cause::Conflict);
  endAttempt(T, Runs);
  // A block that does not acquire cannot privatise, but it may free.
  if (hasOneClock(Runs) &&
      (!(Block.Flags & abi::NoAcquire) || T.Actions.Size != 0))
    quiesce(T);
  __tmlower_announce_acquire(T.Shared);
  // Most writers then have no chores left.
  if (T.Undo.Capacity <= T.Undo.KeptItems)
    T.Undo.Size = 0;
  return true;
}
