// Derives all that the runtime is told of what a block may do. Each flag comes
// from the version of the code that it is about, and whatever is unknown counts
// as the worst.
#pragma once

#include "passes/clone/Cloner.h"

namespace tmlower {

struct ExpansionPolicy {
  bool HasHardware, OnlyAtomicBlocksInHardware;
};

/// The abi::BlockFlags of the block whose body is \p Plain, and whose clone has
/// the effects \p Does.
unsigned flagsOfBlock(llvm::Function &Plain, const Effects &Does,
                      const Cloner &Clones, const ExpansionPolicy &Policy);

/// The abi::ModuleFlags of a module whose clones \p Reachable can be called
/// through pointers, or from other modules.
unsigned flagsForCallers(const Cloner &Clones,
                         llvm::ArrayRef<llvm::Function *> Reachable);

} // namespace tmlower
