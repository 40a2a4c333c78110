// Wraps each call of a block's body in the runtime's enter and leave.
#pragma once

#include "passes/expand/BlockFlags.h"

namespace tmlower {

/// Expands every block, and emits one optimisation remark for each.
void expandBlocks(const Blocks &Bodies, Cloner &Clones,
                  const ExpansionPolicy &Policy);

} // namespace tmlower
