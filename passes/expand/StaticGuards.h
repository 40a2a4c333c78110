// Keeps blocks from deadlocking on the guards of static locals.
#pragma once

#include "passes/safety/Callees.h"

namespace tmlower {

/// Whether \p F initialises a static local by code that may run a block. A
/// thread that does so outside any block needs the lock, so a block must be
/// able to give that up before it waits for the guard.
bool mayWaitForInitialiserWithBlock(llvm::Function &F, Callees &Calls);

/// Has plain code take guards through the runtime, as its clone does.
void takeGuardsThroughRuntime(llvm::Function &Plain);

} // namespace tmlower
