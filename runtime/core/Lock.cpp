#include "runtime/core/State.h"

using namespace tmlower;
using namespace tmlower::runtime;

bool runtime::othersMayBeAnnounced(const Process &P) {
  return P.Choice.Chosen.load(Relaxed) > Method::Hardware;
}

static void waitForOthers(Process &P) {
  if (!othersMayBeAnnounced(P))
    return;
  __tmlower_fence_after_lock();
  P.forEachThread([](Thread &Other) {
    for (Backoff Patience;
         Other.Lock.Announced.load(Acquire) != LockUser::Idle;)
      Patience.waitForThread();
  });
}

[[gnu::noinline]] void runtime::waitUntilAlone(Thread &T, bool HasLock) {
  Stopwatch Waiting(T.Profile);
  if (!HasLock)
    waitForLock(T);
  waitForOthers(*T.Shared);
}

[[gnu::noinline]] void runtime::lockOutOthers(Thread &T) {
  Process &P = *T.Shared;
  waitUntilAlone(T, !isClaimed(P) && __tmlower_lock_try(&P.Lock.Held));
}

[[gnu::noinline]] bool runtime::waitUntilFree(Thread &T) {
  Stopwatch Waiting(T.Profile);
  constexpr unsigned Looks = 400;
  for (unsigned Looked = 0; Looked < Looks; ++Looked) {
    __tmlower_pause();
    if (!T.Shared->Lock.isHeld(Relaxed))
      return true;
  }
  return false;
}

[[gnu::always_inline]] void runtime::unlock(Process &P) {
  __tmlower_lock_release(&P.Lock.Held);
  if (P.Lock.ClaimantSleeps.load(Relaxed))
    wakeClaimant(P);
}

bool runtime::isClaimed(const Process &P) {
  return P.Choice.Detours.load(Relaxed) &
         (MethodChoice::Claimed | MethodChoice::Forking);
}

Word runtime::nextAttempt(Thread &T) {
  return ++T.Lock.AttemptsBegun % (LockUser::Idle / 2 + 1);
}

[[gnu::always_inline]] bool runtime::tryToAnnounce(Thread &T, Word Mark) {
  T.Lock.Announced.exchange(Mark, SeqCst);
  if (!T.Shared->Lock.isHeld(SeqCst)) [[likely]]
    return true;
  T.Lock.Announced.store(LockUser::Idle, Release);
  return false;
}

bool runtime::needsLock(Thread &T, const char *Why) {
  T.Profile.WhyAlone = Why;
  return T.fail(Cause::NeedsLock);
}

bool runtime::becomeAlone(Thread &T, const char *Why) {
  if (T.isAlone())
    return true;
  if (T.Runs != Method::RwLock)
    return needsLock(T, Why);
  // A block that has written twice running will take the lock from the start.
  Site *Block = T.Outermost->Block;
  if (T.Speculates.LastToUpgrade == Block && !Block->ExpectsWrite.load(Relaxed))
    Block->ExpectsWrite.store(true, Relaxed);
  T.Speculates.LastToUpgrade = Block;
  // Whoever has the lock is waiting for us, so we must not wait for it.
  if (isClaimed(*T.Shared) || !__tmlower_lock_try(&T.Shared->Lock.Held))
    return T.fail(Cause::NeedsLock);
  T.Lock.Announced.store(LockUser::Idle, Release);
  Stopwatch Waiting(T.Profile);
  waitForOthers(*T.Shared);
  T.Runs = Method::Lock;
  T.DirectWrites = !T.Logging;
  return true;
}
