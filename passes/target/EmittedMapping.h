// Chooses the mapping that the plugin emits from, and checks that it can.
#pragma once

#include "mapping/Mapping.h"

namespace llvm {
class Triple;
} // namespace llvm

namespace tmlower {

/// The mapping to emit from: \p File, or else the shipped one, or none for a
/// target without hardware transactions. Throws InputError if a row cannot be
/// emitted.
std::optional<Mapping> mappingToEmit(const llvm::Triple &For,
                                     const std::string &File);

} // namespace tmlower
