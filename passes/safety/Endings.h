// Finds the code that can only end the program. No rollback follows it, so it
// may be unsafe.
#pragma once

#include "llvm/ADT/DenseMap.h"
#include "llvm/ADT/SmallPtrSet.h"
#include "llvm/ADT/StringRef.h"

namespace llvm {
class BasicBlock;
class CallBase;
class Function;
class Instruction;
} // namespace llvm

namespace tmlower {

/// A function that does not return, and has no body in sight.
struct UnseenNoReturn {
  /// The front end and the pass both go by this.
  bool endsProgram() const;

  llvm::StringRef Symbol;
  /// It is declared for blocks to call, and so may retry or cancel.
  bool HasClone;
  bool MayThrow, Is64Bit;
};

class Endings {
public:
  /// An exception on the way is not counted. It would find the block
  /// irrevocable.
  bool isDoomed(const llvm::Instruction &I);

private:
  using BlockSet = llvm::SmallPtrSet<const llvm::BasicBlock *, 4>;
  enum class Fate { GoesOn, Ends, Leaves };

  const BlockSet &doomedIn(const llvm::Function &F);
  Fate fateOf(const llvm::CallBase &Call);
  Fate fateOf(const llvm::BasicBlock &Code);

  llvm::DenseMap<const llvm::Function *, BlockSet> Known;
  unsigned Depth = 0;
};

} // namespace tmlower
