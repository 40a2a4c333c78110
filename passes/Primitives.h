// Defines the runtime's hardware and lock primitives for a target.
#pragma once

#include "mapping/Mapping.h"

namespace llvm {
class Module;
} // namespace llvm

namespace tmlower {

/// With no mapping the lock is made of C++ atomics.
void definePrimitives(llvm::Module &M, const Mapping *Map,
                      bool ForThreadSanitizer, bool KeepPrivate);

} // namespace tmlower
