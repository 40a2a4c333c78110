// Decides whether a row's instructions can do the job of its operation.
#pragma once

#include "mapping/Mapping.h"

namespace tmlower {

/// Throws InputError if they cannot. A row that is merely too weak passes:
/// finding that out is the checker's job.
void checkRowShape(const Row &Checked);

} // namespace tmlower
