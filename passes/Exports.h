// Lets other modules, and calls through pointers, find this module's clones.
#pragma once

#include "passes/Cloner.h"

namespace tmlower {

/// Makes and instruments every clone that is wanted, gives symbols to those
/// that other modules may call, and has the module list them all while it is
/// loaded.
void exportClones(Cloner &Clones);

} // namespace tmlower
