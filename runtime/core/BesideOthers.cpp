// Begins and commits the attempts that do not hold the lock.
#include "runtime/core/Transaction.h"

using namespace tmlower;
using namespace tmlower::runtime;

static bool beginInHardware(Thread &T) {
  Process &P = *T.Shared;
  for (int Left = __tmlower_hardware_attempts(); Left > 0; --Left) {
    // Beginning while the lock is held would only waste an attempt.
    for (Backoff Patience; P.isLocked(Relaxed);)
      waitForHolder(P, Patience);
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
      waitForHolder(P, Patience);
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

[[gnu::noinline]] bool runtime::beginWithoutLock(Thread &T, Method Chosen,
                                                 Site &Block) {
  if (Chosen != Method::Hardware)
    return beginBesideOthers(T, Chosen, Block);
  T.Runs = Method::Hardware;
  return !(Block.Flags & abi::NotInHardware) && beginInHardware(T);
}

void runtime::quiesce(Thread &T) {
  fence(SeqCst);
  T.Shared->forEachThread([&](Thread &Other) {
    for (Backoff Patience; Other.Announced.load(Acquire) < T.Snapshot;)
      Patience.wait();
  });
}

[[gnu::noinline]] bool runtime::commitBesideOthers(Thread &T, Site &Block) {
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
