// Makes a clone's accesses and calls transactional.
#pragma once

#include "passes/clone/Cloner.h"

namespace tmlower {

/// When the attempt is abandoned the clone returns at once, and its caller
/// finds that out from the thread's state. So a begin saves no registers.
Effects instrument(llvm::Function &Clone, Cloner &Clones);

} // namespace tmlower
