// Tells the runtime how to destroy and to copy what instrumented code throws.
#pragma once

#include "passes/clone/Cloner.h"
#include "passes/instrument/Barriers.h"

namespace tmlower {

/// \p Throw is a call of __cxa_throw. The clones it needs go into \p Result.
void describeThrow(llvm::CallBase &Throw, Cloner &Clones, Barriers &Emit,
                   Effects &Result);

/// Lets go of the copying functions that the front end has kept alive.
void releaseCopyFunctions(llvm::Module &M);

} // namespace tmlower
