// With the option `infer`, each function that is safe as far as its own file
// can see gets a symbol that says so, and lists the functions of other files
// that it relies on. A block needs the symbols of what it calls, so the linker
// names any that is missing. The rest of the chain is followed at start-up, or
// by the linker too if it is known to drop unused sections.
#pragma once

#include "passes/link/Runtime.h"
#include "passes/safety/Irrevocable.h"

namespace tmlower {

void addSafetyProofs(const LinkedRuntime &Runtime, const Irrevocable &Found);

} // namespace tmlower
