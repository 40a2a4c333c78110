// Keeps a replaced allocator's blocks out of the transaction that calls it.
#pragma once

#include "passes/safety/Callees.h"

namespace tmlower {

/// Has each allocator in \p M that may run a block say when it runs, since pure
/// code may call it unseen.
void markAllocatorsWithBlocks(llvm::Module &M, Callees &Calls);

} // namespace tmlower
