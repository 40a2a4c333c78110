#include "runtime/core/State.h"

using namespace tmlower;
using namespace tmlower::runtime;

struct runtime::Trial {
  Frame Block;
  Word PlainCallers;
  bool HasFailed;
};

bool runtime::canRestart(const Thread &T) {
  bool OutermostLogs = T.Logging;
  for (const Frame *F = T.Innermost; F != T.Outermost; F = F->Outer)
    OutermostLogs = F->WasLogging;
  return (OutermostLogs || !T.isAlone()) && !T.RunsPlain &&
         T.Unsafe.Count == 0 && T.PlainCallers == 0;
}

bool runtime::isOnTrial(const Thread &T) {
  // Nothing can unwind through plain code, or undo an unsafe step that it took.
  const Trial *Own = T.Unsafe.Trying;
  return Own && Own->PlainCallers == T.PlainCallers &&
         Own->Block.UnsafeSteps == T.Unsafe.Count;
}

[[gnu::noinline]] bool runtime::runIfSafe(Thread &T, void (*Function)(void *),
                                          void *Argument) {
  Site Place{abi::HasCancel, {}, {}, T.Innermost->Block->Where};
  Trial Own{{}, T.PlainCallers, false}, *Outer = T.Unsafe.Trying;
  Own.Block.Owner = &T;
  Own.Block.Block = &Place;
  Own.Block.StackTop = Word(__builtin_frame_address(0));
  enterNested(T, Own.Block, /*FromPlainCode=*/false);
  T.Unsafe.Trying = &Own;
  void *Clone = __tmlower_find_clone(&T, reinterpret_cast<void *>(Function));
  if (T.Unwinding == Cause::None)
    reinterpret_cast<void (*)(void *)>(Clone)(Argument);
  T.Unsafe.Trying = Outer;
  if (Own.HasFailed) {
    undoMemory(T, Own.Block);
    undoActions(T, Own.Block);
  }
  leaveNested(T, Own.Block);
  return !Own.HasFailed;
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
  if (isOnTrial(*T)) {
    T->Unsafe.Trying->HasFailed = true;
    // No nested block stops this cause, so it unwinds to runIfSafe.
    T->fail(Cause::NeedsLock);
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
