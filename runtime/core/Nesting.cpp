#include "runtime/core/State.h"

using namespace tmlower;
using namespace tmlower::runtime;

[[gnu::noinline]] abi::Step runtime::enterNested(Thread &T, Frame &F,
                                                 bool FromPlainCode) {
  F.Outermost = T.Outermost;
  F.CalledFromPlainCode = FromPlainCode;
  F.WasInLibrary = T.InLibrary;
  F.HandlingCount = T.Exceptions.Handling.Size;
  // A rollback undoes an allocation by freeing it, so the allocator's own
  // blocks must stand. Without a log, all must.
  bool IsCancellable = F.Block->Flags & abi::Cancellable;
  F.IsDetached = FromPlainCode && T.isAlone() &&
                 (T.InLibrary || (IsCancellable && !T.Logging));
  F.IsPushed = F.IsDetached || IsCancellable;
  T.InLibrary = false;
  T.PlainCallers += FromPlainCode;
  if (T.RunsPlain)
    chooseFilter(T);
  // A nested block that may cancel keeps a log even inside a plain one.
  if (!F.IsPushed)
    return FromPlainCode && !T.Logging && (T.DirectWrites || T.RunsPlain)
               ? abi::RunPlain
               : abi::RunInstrumented;
  // Writes that are held back cannot be undone in part.
  if (T.Runs == Method::NOrec &&
      !becomeAlone(T, "a nested block that may cancel"))
    return abi::Done;
  F.Outer = T.Innermost;
  F.Root = F.IsDetached ? &F : F.Outer->Root;
  F.UndoSize = T.Undo.Size;
  F.ActionCount = T.Actions.Size;
  F.GuardCount = T.Guards.Size;
  F.UnsafeSteps = T.Unsafe.Count;
  F.WasLogging = T.Logging;
  T.Innermost = &F;
  T.Logging = IsCancellable;
  T.DirectWrites = !T.Logging;
  T.Memory.Latest = {};
  return T.Logging ? abi::RunInstrumented : abi::RunPlain;
}

static void pop(Thread &T, Frame &F) {
  T.Logging = F.WasLogging;
  T.DirectWrites = !T.mayUndo();
  if (T.Unwinding == Cause::None && (F.IsDetached || T.DirectWrites))
    settle(T, F);
  if (F.IsDetached)
    T.Unsafe.Count = F.UnsafeSteps;
  for (ThrownObject &Each : T.Exceptions.Thrown)
    if (Each.Scope == &F)
      Each.Scope = F.Outer;
  T.Innermost = F.Outer;
}

[[gnu::noinline]] abi::Step runtime::leaveNested(Thread &T, Frame &F) {
  if (F.Outermost != T.Outermost)
    fatalIn(*F.Block,
            "a fiber switched away inside a block, and another then ran one");
  // An outer cancel stops at the first block marked [[outer]], which may itself
  // stand in a synchronized block.
  bool Stops =
      F.IsPushed &&
      (T.Unwinding == Cause::Cancel ||
       (T.Unwinding == Cause::CancelOuter && (F.Block->Flags & abi::Outer)));
  if (Stops) {
    bump(T.Stats.Aborts[int(T.Unwinding)]);
    undoMemory(T, F);
    undoActions(T, F);
  }
  if (T.Unwinding != Cause::None && F.CalledFromPlainCode)
    fatalAfterUnsafeStep(
        T, *F.Block,
        "a retry or outer cancel cannot undo the unsafe or transaction_pure "
        "code around it");
  if (F.IsPushed)
    pop(T, F);
  // Plain code does not say what becomes of an exception.
  if (F.CalledFromPlainCode)
    T.Exceptions.Handling.Size = F.HandlingCount;
  T.PlainCallers -= F.CalledFromPlainCode;
  T.InLibrary = F.WasInLibrary;
  return Stops ? abi::Cancelled : abi::Done;
}

void runtime::giveUpUndoing(Thread &T) {
  Frame &Root = *T.Innermost->Root;
  for (Frame *F = T.Innermost; F != &Root; F = F->Outer)
    F->WasLogging = false;
  T.Logging = false;
  T.DirectWrites = true;
  if (&Root == T.Outermost && !T.DirectReads) {
    T.DirectReads = true;
    T.Reads.clear();
  }
  settle(T, Root);
}
