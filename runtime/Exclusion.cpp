// The fallback lock, as the writer's side of a reader-writer lock.
#include "Transaction.h"

using namespace tmlower::runtime;

static void waitForOthers(Process &P) {
  // Under these two methods nobody is announced.
  if (P.Chosen.load(Relaxed) <= Method::Hardware)
    return;
  __tmlower_fence_after_lock();
  P.forEachThread([](Thread &Other) {
    for (Backoff Patience; Other.Announced.load(Acquire) != Thread::Idle;)
      Patience.wait();
  });
}

[[gnu::noinline]] static void waitForLock(Process &P) {
  // A waiter that looks too often only takes the holder's cache lines away.
  constexpr unsigned FirstRound = 5;
  for (Backoff Patience(FirstRound);
       Patience.wait(), P.isLocked(Relaxed) || !__tmlower_lock_try(&P.Lock);) {
  }
}

void tmlower::runtime::lockOutOthers(Process &P) {
  if (!__tmlower_lock_try(&P.Lock))
    waitForLock(P);
  waitForOthers(P);
}

bool tmlower::runtime::becomeAlone(Thread &T) {
  if (T.isAlone())
    return true;
  if (T.Runs != Method::RwLock)
    return T.fail(Cause::NeedsLock);
  // A block that has written twice running will take the lock from the start.
  Site *Block = T.Outermost->Block;
  if (T.LastToUpgrade == Block && !Block->ExpectsWrite.load(Relaxed))
    Block->ExpectsWrite.store(true, Relaxed);
  T.LastToUpgrade = Block;
  // Whoever has the lock is waiting for us, so we must not wait for it.
  if (!__tmlower_lock_try(&T.Shared->Lock))
    return T.fail(Cause::NeedsLock);
  T.Announced.store(Thread::Idle, Release);
  waitForOthers(*T.Shared);
  T.Runs = Method::Lock;
  T.DirectWrites = !T.Logging;
  return true;
}

extern "C" {
void __tmlower_become_alone(Thread *T) { becomeAlone(*T); }
}

void tmlower::runtime::__tmlower_need_direct_reads(Thread *T) {
  if (!T->DirectReads)
    becomeAlone(*T);
}

void tmlower::runtime::__tmlower_become_irrevocable(Thread *T) {
  if (!becomeAlone(*T))
    return;
  ++T->UnsafeSteps;
  // Unsafe code may free it unseen.
  T->LatestAllocation = {};
}
