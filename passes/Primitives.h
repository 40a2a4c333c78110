// Defines the runtime's hardware and lock primitives for a target.
#pragma once

#include "mapping/Mapping.h"

namespace llvm {
class Module;
class Triple;
} // namespace llvm

namespace tmlower {

/// The mapping to emit from: \p File, or else the shipped one, or none for a
/// target without hardware transactions. Throws InputError if a row cannot be
/// emitted.
std::optional<Mapping> mappingToEmit(const llvm::Triple &For,
                                     const std::string &File);

/// With no mapping the lock is made of C++ atomics.
void definePrimitives(llvm::Module &M, const Mapping *Map,
                      bool ForThreadSanitizer, bool KeepPrivate);

} // namespace tmlower
