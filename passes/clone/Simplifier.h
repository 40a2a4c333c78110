// Optimises a copy before it gets barriers, which removes repeated and unused
// accesses and shows which memory is private.
#pragma once

#include "passes/safety/Callees.h"

#include "llvm/Analysis/CGSCCPassManager.h"
#include "llvm/Analysis/LoopAnalysisManager.h"

namespace tmlower {

/// It has analyses of its own, so that it turns no call into another that a
/// transaction may not make.
class Simplifier {
public:
  explicit Simplifier(Callees &Calls);

  void promoteLocals(llvm::Function &Copy);
  /// Locals are promoted too.
  void removeDeadCode(llvm::Function &F);
  /// Enough for it to be inlined.
  void run(llvm::Function &Copy);
  /// The rest, for one that is about to be instrumented.
  void finish(llvm::Function &Clone);

private:
  llvm::LoopAnalysisManager OfLoops;
  llvm::FunctionAnalysisManager OfFunctions;
  llvm::CGSCCAnalysisManager OfCycles;
  llvm::ModuleAnalysisManager OfModules;
  llvm::FunctionPassManager Passes, Thorough;
};

} // namespace tmlower
