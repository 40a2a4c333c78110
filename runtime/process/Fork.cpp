#include "runtime/core/State.h"

using namespace tmlower;
using namespace tmlower::runtime;

extern "C" {
using Handler = void (*)();
[[gnu::weak]] int __register_atfork(Handler, Handler, Handler, void *Owner);
[[gnu::weak]] int pthread_atfork(Handler, Handler, Handler);
void __cxa_finalize(void *Owner);
}

static Site ForkSite{abi::Synchronized, {}, {}, "fork"};

[[gnu::noinline]] static bool othersAreAnnounced(const Process &P) {
  __tmlower_fence_after_lock();
  bool Any = false;
  P.forEachThread([&](Thread &Each) {
    Any |= Each.Lock.Announced.load(Acquire) != LockUser::Idle;
  });
  return Any;
}

/// Another thread's block may be waiting for the child.
static bool lockUnlessHeldForLong(Process &P) {
  constexpr unsigned AboutTwoSeconds = 2000;
  Backoff Patience;
  bool HasLock = false;
  for (unsigned Round = 0; Round < AboutTwoSeconds && !P.Lock.LostABlock;
       ++Round, Patience.wait()) {
    P.Choice.Detours.setBits(MethodChoice::Forking, Relaxed);
    HasLock = HasLock ||
              (!P.Lock.isHeld(Relaxed) && __tmlower_lock_try(&P.Lock.Held));
    if (HasLock && !othersAreAnnounced(P))
      return true;
  }
  if (HasLock)
    unlock(P);
  return false;
}

/// The first handler opens a block, so that those of other handlers nest.
static void beforeFork() {
  Thread &T = *__tmlower_thread();
  if (T.Fork.Handlers++ != 0 || T.Outermost)
    return;
  bool HasLock = lockUnlessHeldForLong(*T.Shared);
  T.Shared->Choice.Detours.clearBits(MethodChoice::Forking, Relaxed);
  if (HasLock) {
    T.Fork.Block.Block = &ForkSite;
    beginWithLockHeld(T, T.Fork.Block);
  }
}

static void inParent() {
  Thread &T = *__tmlower_thread();
  if (--T.Fork.Handlers == 0 && T.Outermost == &T.Fork.Block)
    endAttemptAndWake(T, /*HasCommitted=*/true);
}

static void inChild() {
  Thread &T = *__tmlower_thread();
  Process &P = *T.Shared;
  bool OthersRan = P.Lock.isHeld(Relaxed);
  P.forEachThread([&](Thread &Other) {
    if (&Other == &T)
      return;
    OthersRan |= Other.Lock.Announced.exchange(LockUser::Idle, Relaxed) !=
                 LockUser::Idle;
    // A new thread must not take over what this one was in the middle of.
    Other.Entry.Owner = 0;
  });
  if (OthersRan && !T.Outermost) {
    P.Lock.LostABlock = true;
    P.Lock.Held = 1;
  }
  P.Modules.Mutex = {};
  P.Lock.Queue = {};
  P.Choice.Detours.clearBits(MethodChoice::Claimed | MethodChoice::Forking,
                             Relaxed);
  P.Lock.ClaimantSleeps.store(false, Relaxed);
  if (!P.Lock.LostABlock && P.Choice.Chosen.load(Relaxed) == Method::Orec)
    watchRecords(P, false);
  P.Waiting.First.store(nullptr, Relaxed);
  P.Tuned.Busy.store(false, Relaxed);
  P.Guards.Taking = {};
  inParent();
}

void runtime::watchForks() {
  // In glibc, pthread_atfork needs the toolchain's start files.
  if (__register_atfork)
    __register_atfork(beforeFork, inParent, inChild, &ForkSite);
  else if (pthread_atfork)
    pthread_atfork(beforeFork, inParent, inChild);
}

void runtime::stopWatchingForks() {
  if (__register_atfork)
    __cxa_finalize(&ForkSite);
}
