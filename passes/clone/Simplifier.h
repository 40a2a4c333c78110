// Optimises a copy before it gets barriers, which removes repeated and unused
// accesses and shows which memory is private.
#pragma once

#include "passes/safety/Callees.h"

#include "llvm/Analysis/CGSCCPassManager.h"
#include "llvm/Analysis/LoopAnalysisManager.h"

namespace tmlower {

/// The simplifier has analyses of its own, so that it turns no call into
/// another that a transaction may not make.
class Simplifier {
public:
  explicit Simplifier(Callees &Calls);

  void promoteLocals(llvm::Function &Copy);
  /// Promotes the locals of \p F, and removes what is then unused.
  void removeDeadCode(llvm::Function &F);
  /// Simplifies \p Copy enough for it to be inlined.
  void run(llvm::Function &Copy);
  /// Runs the costlier passes, on a clone that is about to be instrumented.
  void finish(llvm::Function &Clone);

private:
  llvm::LoopAnalysisManager OfLoops;
  llvm::FunctionAnalysisManager OfFunctions;
  llvm::CGSCCAnalysisManager OfCycles;
  llvm::ModuleAnalysisManager OfModules;
  llvm::FunctionPassManager Passes, Thorough;
};

} // namespace tmlower
