// Makes the clones that instrumented code calls.
#pragma once

#include "passes/clone/Effects.h"
#include "passes/clone/PlainWrites.h"
#include "passes/clone/Simplifier.h"
#include "passes/link/Runtime.h"
#include "passes/safety/Callees.h"

#include <map>

namespace tmlower {

class Cloner {
public:
  Cloner(LinkedRuntime &Runtime, Callees &Calls)
      : Runtime(Runtime), Calls(Calls), Optimiser(Calls) {}

  /// The clone, which instrumentAll() will instrument.
  llvm::Function *cloneOf(llvm::Function &Original);
  /// The clone of a function that just calls \p F.
  llvm::Function *cloneOfCaller(llvm::Function &F);
  /// What to call for a pointer to \p F. Null if this module has nothing for
  /// it.
  llvm::Function *cloneForPointer(llvm::Function &F);
  /// Instruments the clones that have been asked for, and all that they call.
  void instrumentAll();
  /// The effects of some clones and of all that they call.
  Effects totalEffects(llvm::ArrayRef<llvm::Function *> Roots) const;
  /// Each function that has been copied, and its copy.
  const auto &copies() const { return Copies; }

  LinkedRuntime &Runtime;
  Callees &Calls;
  PlainWrites Writes;
  /// From now on, the clones that are instrumented are spare ones.
  bool MakesSpares = false;
  /// What instrumented code looks up as it runs: any function of these types
  /// whose address is taken, and these functions.
  llvm::SmallPtrSet<llvm::FunctionType *, 8> IndirectTypes;
  llvm::SetVector<llvm::Function *> PointerTargets;

private:
  llvm::Function *prepare(llvm::Function &Original, unsigned Depth);
  void callWrappers(llvm::Function &Copy);
  void inlineSmallCallees(llvm::Function &Copy, unsigned Depth);

  Simplifier Optimiser;
  llvm::MapVector<llvm::Function *, llvm::Function *> Copies;
  llvm::DenseMap<llvm::Function *, llvm::Function *> Callers;
  /// The copies that are optimised and not yet instrumented.
  llvm::SmallPtrSet<llvm::Function *, 32> Inlinable;
  llvm::SetVector<llvm::Function *> Wanted;
  std::map<llvm::Function *, Effects> Instrumented;
};

/// The symbol of a clone in another module, which is null if there is none.
llvm::Constant *linkedCloneOf(llvm::Function &Declared);

} // namespace tmlower
