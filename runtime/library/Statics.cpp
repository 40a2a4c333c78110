#include "runtime/library/Library.h"

using namespace tmlower::runtime;

extern "C" {
int __cxa_guard_acquire(void *);
void __cxa_guard_release(void *);
void __cxa_guard_abort(void *);
int __cxa_atexit(void *, void *, void *);
int __cxa_thread_atexit(void *, void *, void *);
}

static HeldGuard *findHeld(Thread &T, void *Guard) {
  for (HeldGuard *At = T.Guards.end(); At != T.Guards.begin();)
    if ((--At)->Guard == Guard)
      return At;
  return nullptr;
}

/// A guard whose initialiser is still running is left for that to release.
static void endGuards(Thread &T, Word First, bool Commits) {
  while (T.Guards.Size > First) {
    HeldGuard Last = T.Guards.Items[--T.Guards.Size];
    if (HeldGuard *Earlier = findHeld(T, Last.Guard))
      Earlier->State = Commits ? Last.State : Earlier->State;
    else if (Commits && Last.State == HeldGuard::Initialised)
      __cxa_guard_release(Last.Guard);
    else if (!Commits || Last.State == HeldGuard::Threw)
      __cxa_guard_abort(Last.Guard);
  }
}

/// In both C++ runtimes, the first byte says that it is done, and the rest of
/// the first word that some thread is at work on it.
static bool isBeingInitialised(void *Guard) {
  return __atomic_load_n(static_cast<uint32_t *>(Guard), Acquire) != 0 &&
         __atomic_load_n(static_cast<char *>(Guard), Acquire) == 0;
}

static void waitForGuard(void *Guard) {
  if (__cxa_guard_acquire(Guard))
    __cxa_guard_abort(Guard);
}

enum { AlreadyDone, MustInitialise, Busy };

static int tryToAcquire(Process &P, void *Guard) {
  P.Guards.Taking.lock();
  int Result =
      isBeingInitialised(Guard) ? Busy : __cxa_guard_acquire(Guard) != 0;
  P.Guards.Taking.unlock();
  return Result;
}

/// The thread at work on a guard may need the lock for a block of its own, so
/// an attempt that can be abandoned waits outside.
static int acquire(Thread &T, void *Guard, bool MayAbandon) {
  if (HeldGuard *Held = findHeld(T, Guard);
      Held && Held->State != HeldGuard::Running) {
    if (Held->State == HeldGuard::Initialised)
      return AlreadyDone;
    // A nested block's second try is undone with that block.
    if (Held < T.Guards.begin() + T.Innermost->GuardCount)
      Held = &T.Guards.append();
    *Held = {Guard, HeldGuard::Running};
    return MustInitialise;
  }
  int Result;
  while ((Result = tryToAcquire(*T.Shared, Guard)) == Busy) {
    if (MayAbandon && !findHeld(T, Guard)) {
      T.Actions.Awaited = {
          Action::AfterCommit,
          [](const Action &Step) { waitForGuard(Step.Object); }, Guard};
      return T.fail(Cause::NeedsLock);
    }
    waitForGuard(Guard);
  }
  return Result;
}

template <int (*Register)(void *, void *, void *)>
static int registerOnCommit(void *Function, void *Object, void *Module) {
  whenCommitted(self(), {Action::Registered,
                         [](const Action &Step) {
                           Register(Step.Extra[0], Step.Object, Step.Extra[1]);
                         },
                         Object,
                         0,
                         {Function, Module}});
  return 0;
}

extern "C" {
/// For the plain versions of the functions that have clones.
int __tmlower_acquire_guard(void *Guard) {
  return acquire(self(), Guard, false);
}

int __tmlower_direct___cxa_guard_acquire(void *Guard) {
  Thread &T = self();
  if (!becomeAlone(T, "initialising a static local") ||
      !acquire(T, Guard, canRestart(T)))
    return AlreadyDone;
  if (T.Logging && !findHeld(T, Guard)) {
    T.Guards.End = endGuards;
    T.Guards.append() = {Guard, HeldGuard::Running};
  }
  return MustInitialise;
}

void __tmlower_direct___cxa_guard_release(void *Guard) {
  if (HeldGuard *Held = findHeld(self(), Guard))
    Held->State = HeldGuard::Initialised;
  else
    __cxa_guard_release(Guard);
}

void __tmlower_direct___cxa_guard_abort(void *Guard) {
  if (HeldGuard *Held = findHeld(self(), Guard))
    Held->State = HeldGuard::Threw;
  else
    __cxa_guard_abort(Guard);
}

int __tmlower_direct___cxa_atexit(void *Function, void *Object, void *Module) {
  return registerOnCommit<__cxa_atexit>(Function, Object, Module);
}

int __tmlower_direct___cxa_thread_atexit(void *Function, void *Object,
                                         void *Module) {
  return registerOnCommit<__cxa_thread_atexit>(Function, Object, Module);
}
}
