// Lets other modules, and calls through pointers, find this module's clones.
#pragma once

#include "passes/clone/Cloner.h"
#include "passes/safety/Irrevocable.h"

namespace tmlower {

/// A block in any file may drop the last shared_ptr to an object made here.
void wantSharedDestructors(Cloner &Clones);

/// Makes and instruments every clone that is wanted, gives symbols to those
/// that other modules may call, and has the module list them all while it is
/// loaded.
void exportClones(Cloner &Clones);

/// With inferred safety most clones are never called, and many are in every
/// file.
void letLinkerDropClones(Cloner &Clones, const Irrevocable &Found);

} // namespace tmlower
