// The assembly language of an architecture that has only a file: its own
// instructions, and a few that begin with a dot.
#pragma once

#include "arch/Architecture.h"

namespace tmlower {

/// \p Described must stay where it is.
void givePlainDialect(Architecture &Described);

} // namespace tmlower
