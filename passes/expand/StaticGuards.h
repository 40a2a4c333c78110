// Keeps blocks from deadlocking on the guards of static locals.
#pragma once

#include "passes/safety/Callees.h"

namespace tmlower {

/// Marks each guard in \p Copy whose initialiser may run a block. A thread that
/// runs it outside any block needs the lock, so a block must be able to give
/// that up before it waits for the guard. That thread runs plain code, so call
/// this before the copy is optimised.
void markGuardsThatMayAwaitBlocks(llvm::Function &Copy, Callees &Calls);

/// Has plain code take guards through the runtime, as its clone does.
void takeGuardsThroughRuntime(llvm::Function &Plain);

} // namespace tmlower
