// Has a module tell the process of itself for as long as it is loaded.
#pragma once

#include "passes/link/Runtime.h"

namespace tmlower {

/// Mirrors the runtime's ListedClone.
struct ListedClone {
  llvm::Constant *Symbol, *Definition, *Clone;
};

/// \p Flags are of abi::ModuleFlags.
void registerModule(const LinkedRuntime &Runtime,
                    llvm::ArrayRef<ListedClone> Clones, unsigned Flags);

} // namespace tmlower
