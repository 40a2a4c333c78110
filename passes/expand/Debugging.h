// Without optimisation, puts each block's body back into the function that it
// was written in, so that a debugger sees one frame with all its variables.
#pragma once

#include "passes/clone/Cloner.h"

namespace tmlower {

/// Whether the bodies that \p F calls will be put into it.
bool isDebugged(const llvm::Function &F);

/// Does the merging, once the blocks have been expanded.
void mergeBodiesForDebugger(const Blocks &Bodies, Cloner &Clones);

} // namespace tmlower
