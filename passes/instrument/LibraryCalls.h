// Makes a clone's calls of library functions safe, by their effects.
#pragma once

#include "passes/instrument/Barriers.h"

namespace tmlower {

/// Surrounds \p Call with what its effects need, or replaces it.
void instrumentLibraryCall(llvm::CallBase &Call, const LibraryFunction &Entry,
                           Barriers &Emit);

} // namespace tmlower
