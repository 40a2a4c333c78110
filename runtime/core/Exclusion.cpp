// The fallback lock, as the writer's side of a reader-writer lock.
#include "runtime/core/Restarts.h"

using namespace tmlower::runtime;

void tmlower::runtime::waitForOthers(Process &P) {
  // Under these two methods nobody is announced.
  if (P.Chosen.load(Relaxed) <= Method::Hardware)
    return;
  __tmlower_fence_after_lock();
  P.forEachThread([](Thread &Other) {
    for (Backoff Patience; Other.Announced.load(Acquire) != Thread::Idle;)
      Patience.wait();
  });
}

[[gnu::noinline]] void tmlower::runtime::waitForHolder(const Process &P,
                                                       Backoff &Patience) {
  if (P.LostABlock)
    fatal("this process was forked in the middle of another thread's block");
  Patience.wait();
}

[[gnu::noinline]] static void waitForLock(Process &P) {
  // A waiter that looks too often only takes the holder's cache lines away.
  constexpr unsigned FirstRound = 5;
  Backoff Patience(FirstRound);
  do
    waitForHolder(P, Patience);
  while (P.isLocked(Relaxed) || !__tmlower_lock_try(&P.Lock));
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

void tmlower::runtime::__tmlower_become_irrevocable(Thread *T,
                                                    const char *Step) {
  // The next attempt leaves that destructor until it can no longer be undone.
  if (T->Destroying && T->Logging && canRestart(*T)) {
    T->UnsafeDestructors.append() = T->Destroying;
    T->fail(Cause::NeedsLock);
    return;
  }
  if (!becomeAlone(*T) || restartsAtEnd(*T))
    return;
  // Unsafe code must find guards released, and may free memory unseen.
  if (T->UnsafeSteps++ == 0 || T->Logging)
    giveUpUndoing(*T);
  T->InLibrary = false;
  T->UnsafeStep = Step;
  T->UnsafeCallee = T->LastLookedUp;
}
