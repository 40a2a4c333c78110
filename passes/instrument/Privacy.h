// Decides which accesses of a clone need no barrier.
#pragma once

#include "passes/safety/Callees.h"

#include "llvm/IR/Dominators.h"

namespace tmlower {

class Privacy {
public:
  /// The answers hold only for as long as \p F is not changed.
  Privacy(llvm::Function &F, Callees &Calls) : Calls(Calls), Dominators(F) {}

  /// Memory is private if no other thread can see the memory, no rollback needs
  /// its old value, and no barrier has held back a write to it.
  bool isPrivate(const llvm::Value *Pointer, const llvm::Instruction &At);

private:
  bool isStillFresh(const llvm::CallBase &Allocation,
                    const llvm::Instruction &At);

  Callees &Calls;
  llvm::DominatorTree Dominators;
  llvm::DenseMap<const llvm::Value *,
                 llvm::SmallVector<const llvm::Instruction *>>
      Escapes;
};

} // namespace tmlower
