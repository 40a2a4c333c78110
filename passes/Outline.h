// Moves each block's body into a function of its own.
#pragma once

#include "llvm/ADT/MapVector.h"
#include "llvm/IR/PassManager.h"

namespace tmlower {

/// A body takes an i32 that says whether it runs or was cancelled, and then the
/// values that it uses. It returns which way it left, counting from one.
struct Block {
  unsigned Flags;
  /// Exits from this one on are by an exception.
  unsigned FirstExceptionExit;
  bool CanThrow;
};
using Blocks = llvm::MapVector<llvm::Function *, Block>;

/// On a parameter of a body: it points at a slot for a result, which only the
/// enclosing function reads.
constexpr char ResultSlotAttribute[] = "tmlower.result";

/// Leaves a plain call of the body where each block stood. Reports, as errors,
/// the blocks that cannot be moved.
Blocks outlineBlocks(llvm::Module &M, llvm::FunctionAnalysisManager &Analyses);

} // namespace tmlower
