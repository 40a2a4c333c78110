// Gives the child of a fork a state in which no other thread's block is half
// done.
#include "runtime/core/Transaction.h"

using namespace tmlower;
using namespace tmlower::runtime;

extern "C" {
using Handler = void (*)();
[[gnu::weak]] int __register_atfork(Handler, Handler, Handler, void *Owner);
[[gnu::weak]] int pthread_atfork(Handler, Handler, Handler);
void __cxa_finalize(void *Owner);
}

/// The modules of this executable or library.
static Word Watchers;
static Site ForkSite{abi::Synchronized, {}, {}, "fork"};

[[gnu::noinline]] static bool othersAreAnnounced(const Process &P) {
  __tmlower_fence_after_lock();
  bool Any = false;
  P.forEachThread([&](Thread &Each) {
    Any |= Each.Announced.load(Acquire) != Thread::Idle;
  });
  return Any;
}

/// Another thread's block may be waiting for the child.
static bool lockUnlessHeldForLong(Process &P) {
  constexpr unsigned AboutTwoSeconds = 2000;
  Backoff Patience;
  bool HasLock = false;
  for (unsigned Round = 0; Round < AboutTwoSeconds && !P.LostABlock;
       ++Round, Patience.wait()) {
    P.Detours.setBits(Process::Forking, Relaxed);
    HasLock = HasLock || (!P.isLocked(Relaxed) && __tmlower_lock_try(&P.Lock));
    if (HasLock && !othersAreAnnounced(P))
      return true;
  }
  if (HasLock)
    unlock(P);
  return false;
}

/// It opens a block, so that those of other handlers nest.
static void beforeFork() {
  Thread &T = *__tmlower_thread();
  if (T.Forks++ != 0 || T.Outermost)
    return;
  bool HasLock = lockUnlessHeldForLong(*T.Shared);
  T.Shared->Detours.clearBits(Process::Forking, Relaxed);
  if (HasLock) {
    T.ForkFrame.Block = &ForkSite;
    beginWithLockHeld(T, T.ForkFrame);
  }
}

static void inParent() {
  Thread &T = *__tmlower_thread();
  if (--T.Forks == 0 && T.Outermost == &T.ForkFrame)
    endAttemptAndWake(T, /*HasCommitted=*/true);
}

static void inChild() {
  Thread &T = *__tmlower_thread();
  Process &P = *T.Shared;
  bool OthersRan = P.isLocked(Relaxed);
  P.forEachThread([&](Thread &Other) {
    if (&Other == &T)
      return;
    OthersRan |=
        Other.Announced.exchange(Thread::Idle, Relaxed) != Thread::Idle;
    // A new thread must not take over what this one was in the middle of.
    Other.Owner = 0;
  });
  if (OthersRan && !T.Outermost) {
    P.LostABlock = true;
    P.Lock = 1;
  }
  P.Mutex = {};
  P.Queue = {};
  P.Detours.clearBits(Process::Claimed | Process::Forking, Relaxed);
  P.ClaimantSleeps.store(false, Relaxed);
  if (!P.LostABlock && P.Chosen.load(Relaxed) == Method::Orec)
    watchRecords(P, false);
  P.Sleepers.store(nullptr, Relaxed);
  P.Tuned.Busy.store(false, Relaxed);
  P.TakingGuard.store(false, Relaxed);
  inParent();
}

void runtime::watchForks() {
  if (Watchers++ != 0)
    return;
  // In glibc, pthread_atfork needs the toolchain's start files.
  if (__register_atfork)
    __register_atfork(beforeFork, inParent, inChild, &Watchers);
  else if (pthread_atfork)
    pthread_atfork(beforeFork, inParent, inChild);
}

void runtime::stopWatchingForks() {
  if (--Watchers == 0 && __register_atfork)
    __cxa_finalize(&Watchers);
}
