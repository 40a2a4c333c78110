#include "runtime/core/State.h"

using namespace tmlower;
using namespace tmlower::runtime;

/// False if it is held for so long that the block had better queue for it.
[[gnu::noinline]] static bool waitUntilFree(Thread &T) {
  Stopwatch Waiting(T.Profile);
  constexpr unsigned Looks = 400;
  for (unsigned Looked = 0; Looked < Looks; ++Looked) {
    __tmlower_pause();
    if (!T.Shared->Lock.isHeld(Relaxed))
      return true;
  }
  return false;
}

static bool beginInHardware(Thread &T) {
  Process &P = *T.Shared;
  for (int Left = __tmlower_hardware_attempts(); Left > 0; --Left) {
    // Beginning while the lock is held would only waste an attempt.
    if (P.Lock.isHeld(Relaxed) && !waitUntilFree(T))
      break;
    abi::HardwareStatus Status = __tmlower_hardware_begin(&P.Lock.Held);
    if (Status == abi::Started)
      return true;
    auto Why = Cause(int(Cause::HardwareLockHeld) + Status - abi::LockHeld);
    bump(T.Stats.Aborts[int(Why)]);
    if (T.Profile.Running)
      profileAbort(T, Why);
    if (Status > abi::Transient)
      break;
  }
  return false;
}

static bool hasOneClock(Method Runs) {
  return Runs > Method::RwLock && Runs != Method::Orec;
}

/// Returns the method in force once no lock holder can overlook this thread.
static Method announce(Thread &T, Method Expected) {
  constexpr int MostTries = 4;
  Process &P = *T.Shared;
  Word Mark = hasOneClock(Expected) ? 0 : nextAttempt(T);
  for (int Tries = 0; Tries < MostTries; ++Tries) {
    if (tryToAnnounce(T, Mark))
      return P.Choice.Chosen.load(Relaxed);
    if (!waitUntilFree(T))
      break;
  }
  return Method::Lock;
}

/// What must be done under the lock before a thread can speculate.
[[gnu::cold, gnu::noinline]] static bool prepareToSpeculate(Thread &T) {
  Process &P = *T.Shared;
  T.Lock.Announced.store(LockUser::Idle, Release);
  lockOutOthers(T);
  if (clockNeedsReset(P))
    resetClock(P);
  bool IsReady = T.Runs != Method::Orec || T.Orec.Bit || findBitFor(T);
  unlock(P);
  return IsReady;
}

static bool beginBesideOthers(Thread &T, Method Expected, Site &Block) {
  constexpr Word ProbePeriod = 32;
  Process &P = *T.Shared;
  if (Expected == Method::RwLock && Block.ExpectsWrite.load(Relaxed) &&
      T.Stats.TotalCommits.Value % ProbePeriod != 0)
    return false;
  while (T.Runs = announce(T, Expected),
         (T.Runs == Method::Orec && !T.Orec.Bit) || clockNeedsReset(P))
    if (!prepareToSpeculate(T))
      return false;
  // These have no records to show what sleepers have read.
  if (T.isAlone() || (hasOneClock(T.Runs) && P.Waiting.First.load(Relaxed) &&
                      !(Block.Flags & abi::ReadOnly))) {
    T.Lock.Announced.store(LockUser::Idle, Release);
    return false;
  }
  if (T.Runs == Method::RwLock)
    return true;
  T.Orec.KeepsAllReads = Block.ReadsMuch.load(Relaxed);
  withAlgorithm(T.Runs, [&](auto A) { A.begin(T); });
  if (hasOneClock(T.Runs))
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

bool runtime::beginWithoutLock(Thread &T, Method Chosen, Site &Block) {
  if (Chosen != Method::Hardware)
    return beginBesideOthers(T, Chosen, Block);
  T.Runs = Method::Hardware;
  return !(Block.Flags & abi::NotInHardware) && beginInHardware(T);
}

void runtime::quiesce(Thread &T) {
  // Its writers have waited for themselves.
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

[[gnu::noinline]] bool runtime::commitBesideOthers(Thread &T, Site &Block) {
  if (T.Runs == Method::RwLock) {
    if (Block.ExpectsWrite.load(Relaxed))
      Block.ExpectsWrite.store(false, Relaxed);
    T.Speculates.LastToUpgrade = T.Speculates.LastToUpgrade == &Block
                                     ? nullptr
                                     : T.Speculates.LastToUpgrade;
    endAttempt(T);
    return true;
  }
  __tmlower_announce_release(T.Shared);
  if (!withAlgorithm(T.Runs, [&](auto A) { return A.commit(T); }))
    return T.fail(Cause::Conflict);
  endAttempt(T);
  // A block that does not acquire cannot privatise, but it may free.
  if (!(Block.Flags & abi::NoAcquire) || T.Actions.Size != 0)
    quiesce(T);
  __tmlower_announce_acquire(T.Shared);
  return true;
}
