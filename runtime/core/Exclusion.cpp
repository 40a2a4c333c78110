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
      Patience.waitForThread();
  });
}

[[gnu::noinline]] void tmlower::runtime::lockOutOthers(Thread &T) {
  Process &P = *T.Shared;
  Stopwatch Waiting(T);
  if (P.isClaimed() || !__tmlower_lock_try(&P.Lock))
    waitForLock(T);
  waitForOthers(P);
}

bool tmlower::runtime::becomeAlone(Thread &T, const char *Why) {
  if (T.isAlone())
    return true;
  if (T.Runs != Method::RwLock)
    return T.needsLock(Why);
  // A block that has written twice running will take the lock from the start.
  Site *Block = T.Outermost->Block;
  if (T.LastToUpgrade == Block && !Block->ExpectsWrite.load(Relaxed))
    Block->ExpectsWrite.store(true, Relaxed);
  T.LastToUpgrade = Block;
  // Whoever has the lock is waiting for us, so we must not wait for it.
  if (T.Shared->isClaimed() || !__tmlower_lock_try(&T.Shared->Lock))
    return T.fail(Cause::NeedsLock);
  T.Announced.store(Thread::Idle, Release);
  Stopwatch Waiting(T);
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
    T->needsLock("an unsafe destructor of a shared_ptr");
    return;
  }
  const char *Why =
      Step ? Step : "a call of a function with no instrumented version";
  if (!becomeAlone(*T, Why) || restartsAtEnd(*T))
    return;
  if (T->UnsafeSteps == 0)
    T->WhyAlone = Why;
  // Unsafe code must find guards released, and may free memory unseen.
  if (T->UnsafeSteps++ == 0 || T->Logging)
    giveUpUndoing(*T);
  T->InLibrary = false;
  T->UnsafeStep = Step;
  T->UnsafeCallee = T->LastLookedUp;
}
