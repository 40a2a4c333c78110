// Finds what atomic blocks and safe functions reach that cannot be undone.
#pragma once

#include "passes/safety/Callees.h"
#include "passes/safety/UnsafePath.h"

#include "llvm/ADT/SetVector.h"

namespace tmlower {

struct Irrevocable {
  /// The code of this module that has some property.
  struct Code {
    /// The functions with the property that are declared safe.
    std::vector<llvm::Function *> Functions;
    /// All that code with the property calls.
    llvm::SetVector<llvm::Function *> Callees;
  };

  /// An atomic block or a safe function, and the functions of other files whose
  /// safety it leaves to be inferred.
  struct Reliance {
    std::string Place;
    SourcePosition Where;
    std::vector<llvm::Function *> Needs;
  };

  /// The errors, which a rollback may follow, and then the warnings.
  std::vector<UnsafePath> Paths;
  Code RollBack, Unsafe;
  std::vector<Reliance> Reliances;
  /// The definitions that are safe as far as this file sees, with the needs of
  /// those that other files may call.
  llvm::MapVector<llvm::Function *, std::vector<llvm::Function *>> InferredSafe;
};

/// Call it before \p F's locals are promoted, which may show a pointer's value
/// at one level of optimisation and not at another.
void markWhatIsLeftToRunTime(llvm::Function &F);

/// The search reads the code as the front end made it, so the answer is the
/// same at every level of optimisation.
Irrevocable findIrrevocable(llvm::Module &M, Callees &Calls);

} // namespace tmlower
