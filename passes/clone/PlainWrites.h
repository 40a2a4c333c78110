// Tells whether a block's plain version may write. Its clone cannot say, since
// the optimiser may have removed a write there, such as one that is later taken
// back, or have resolved a call through a pointer.
#pragma once

#include "passes/safety/Callees.h"

#include "llvm/ADT/DenseSet.h"

namespace tmlower {

class PlainWrites {
public:
  /// \p Copy has had its locals promoted, and nothing else done to it.
  void record(llvm::Function &Original, llvm::Function &Copy, Callees &Calls);
  /// Whether \p Original may write to anything but its own locals and results.
  bool mayWrite(llvm::Function &Original) const;

private:
  /// A place is the number of the parameter that leads to it, or one of these.
  enum : int { Anywhere = -1, Local = -2 };
  struct Call {
    llvm::Function *Target;
    llvm::SmallVector<int> Arguments;
  };
  struct Facts {
    llvm::SmallDenseSet<int> Written;
    std::vector<Call> Calls;
  };

  static int placeOf(const llvm::Value *Pointer);

  llvm::DenseMap<llvm::Function *, Facts> Known;
};

} // namespace tmlower
