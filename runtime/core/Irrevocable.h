// Code that is not instrumented, inside an instrumented block.
#pragma once

#include "runtime/system/Platform.h"

namespace tmlower::runtime {

struct Trial;

/// The unsafe code that the attempt has run, for the message if it is undone.
struct UnsafeSteps {
  Word Count;
  /// The latest unsafe step, or null for a call of Callee. That is otherwise
  /// the latest function that was called through a pointer before the step.
  const char *Latest;
  void *Callee, *LastLookedUp;
  Trial *Trying;
};

/// Whether the attempt could be abandoned here, and begun again.
bool canRestart(const Thread &T);

/// Runs the clone of \p Function as a nested block, in an attempt that is
/// alone. False if it has reached unsafe code, and has been undone for that.
bool runIfSafe(Thread &T, void (*Function)(void *), void *Argument);
/// Whether unsafe code here would undo a call of runIfSafe.
bool isOnTrial(const Thread &T);

/// Comes before a call of a library function that may throw or allocate. The
/// allocator's blocks are no part of the transaction.
bool enterLibrary(Thread &T);
/// Comes before a call of a pure function that may throw or run blocks.
void enterPure(Thread &T);
/// \p Step says what is unsafe; null is the function that was just looked up.
extern "C" void __tmlower_become_irrevocable(Thread *T, const char *Step);

} // namespace tmlower::runtime
