// Lets one barrier stand for many accesses: those of a loop over an array, and
// those of neighbouring fields.
#pragma once

#include "llvm/ADT/SetVector.h"
#include "llvm/IR/ValueHandle.h"

namespace llvm {
class BasicBlock;
class Function;
class Instruction;
class LoadInst;
} // namespace llvm

namespace tmlower {

/// Loads and stores that need a barrier.
using SharedAccesses = llvm::SetVector<llvm::Instruction *>;

struct RangeBarrier {
  llvm::Value *Start, *Bytes;
  llvm::Instruction *Before;
  /// Null if the range is written. Otherwise the reads are checked first thing
  /// here.
  llvm::BasicBlock *After = nullptr;
};

/// Loads that now stand together, from no more than a cache line's length.
struct LoadGroup {
  llvm::WeakTrackingVH Start;
  unsigned Bytes;
  /// Each load, and its offset from Start.
  llvm::SmallVector<std::pair<llvm::LoadInst *, unsigned>> Loads;
};

// Each takes out of \p Shared what it has covered.
llvm::SmallVector<RangeBarrier> coverLoops(llvm::Function &F,
                                           SharedAccesses &Shared);
llvm::SmallVector<RangeBarrier> coverWrittenFields(llvm::Function &F,
                                                   SharedAccesses &Shared);
llvm::SmallVector<LoadGroup, 0> groupLoads(llvm::Function &F,
                                           SharedAccesses &Shared);

} // namespace tmlower
