#include "runtime/core/State.h"

using namespace tmlower;
using namespace tmlower::runtime;

bool runtime::canRestart(const Thread &T) {
  return T.mayUndo() && !T.RunsPlain && T.Unsafe.Count == 0 &&
         T.PlainCallers == 0;
}

bool runtime::enterLibrary(Thread &T) {
  T.InLibrary = T.Retry.ReadsUnseen = true;
  return becomeAlone(T, "a library function or an exception");
}

void runtime::enterPure(Thread &T) {
  T.InLibrary = false;
  T.Retry.ReadsUnseen = true;
  becomeAlone(T, "a transaction_pure function that calls unknown code");
}

void runtime::__tmlower_become_irrevocable(Thread *T, const char *Step) {
  // The next attempt leaves that destructor until it can no longer be undone.
  if (T->Counts.Destroying && T->Logging && canRestart(*T)) {
    T->Counts.UnsafeDestructors.append() = T->Counts.Destroying;
    needsLock(*T, "an unsafe destructor of a shared_ptr");
    return;
  }
  const char *Why =
      Step ? Step : "a call of a function with no instrumented version";
  if (!becomeAlone(*T, Why) || restartsAtEnd(*T))
    return;
  if (T->Unsafe.Count == 0)
    T->Profile.WhyAlone = Why;
  // Unsafe code must find guards released, and may free memory unseen.
  if (T->Unsafe.Count++ == 0 || T->Logging)
    giveUpUndoing(*T);
  T->InLibrary = false;
  T->Unsafe.Latest = Step;
  T->Unsafe.Callee = T->Unsafe.LastLookedUp;
}
