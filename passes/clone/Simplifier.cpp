#include "passes/clone/Simplifier.h"

#include "llvm/Passes/PassBuilder.h"
#include "llvm/Transforms/InstCombine/InstCombine.h"
#include "llvm/Transforms/Scalar/ADCE.h"
#include "llvm/Transforms/Scalar/DeadStoreElimination.h"
#include "llvm/Transforms/Scalar/EarlyCSE.h"
#include "llvm/Transforms/Scalar/GVN.h"
#include "llvm/Transforms/Scalar/IndVarSimplify.h"
#include "llvm/Transforms/Scalar/LICM.h"
#include "llvm/Transforms/Scalar/LoopDeletion.h"
#include "llvm/Transforms/Scalar/LoopRotation.h"
#include "llvm/Transforms/Scalar/MemCpyOptimizer.h"
#include "llvm/Transforms/Scalar/SROA.h"
#include "llvm/Transforms/Scalar/SimplifyCFG.h"

using namespace tmlower;
using namespace llvm;

Simplifier::Simplifier(Callees &Calls) {
  OfFunctions.registerPass(
      [&] { return TargetLibraryAnalysis(Calls.knownToOptimiser()); });
  PassBuilder Builder;
  Builder.registerModuleAnalyses(OfModules);
  Builder.registerCGSCCAnalyses(OfCycles);
  Builder.registerFunctionAnalyses(OfFunctions);
  Builder.registerLoopAnalyses(OfLoops);
  Builder.crossRegisterProxies(OfLoops, OfFunctions, OfCycles, OfModules);

  Passes.addPass(SROAPass(SROAOptions::PreserveCFG));
  Passes.addPass(EarlyCSEPass(/*UseMemorySSA=*/true));
  Passes.addPass(
      InstCombinePass(InstCombineOptions().setVerifyFixpoint(false)));
  Passes.addPass(ADCEPass());
  Passes.addPass(SimplifyCFGPass(SimplifyCFGOptions().speculateBlocks(false)));

  LoopPassManager Hoisting, Counting;
  Hoisting.addPass(LoopRotatePass());
  Hoisting.addPass(LICMPass(100, 250, /*AllowSpeculation=*/false));
  Counting.addPass(IndVarSimplifyPass());
  Counting.addPass(LoopDeletionPass());
  Thorough.addPass(createFunctionToLoopPassAdaptor(std::move(Hoisting),
                                                   /*UseMemorySSA=*/true));
  Thorough.addPass(createFunctionToLoopPassAdaptor(std::move(Counting)));
  Thorough.addPass(GVNPass(GVNOptions().setPRE(false).setLoadPRE(false)));
  Thorough.addPass(MemCpyOptPass());
  Thorough.addPass(DSEPass());
  Thorough.addPass(
      InstCombinePass(InstCombineOptions().setVerifyFixpoint(false)));
  // No later pass can remove a load once it has a barrier.
  Thorough.addPass(ADCEPass());
  Thorough.addPass(
      SimplifyCFGPass(SimplifyCFGOptions().speculateBlocks(false)));
}

void Simplifier::promoteLocals(Function &Copy) {
  SROAPass(SROAOptions::PreserveCFG).run(Copy, OfFunctions);
  OfFunctions.clear(Copy, Copy.getName());
}

void Simplifier::removeDeadCode(Function &F) {
  promoteLocals(F);
  ADCEPass().run(F, OfFunctions);
  OfFunctions.clear(F, F.getName());
}

void Simplifier::run(Function &Copy) {
  Passes.run(Copy, OfFunctions);
  OfFunctions.clear(Copy, Copy.getName());
}

void Simplifier::finish(Function &Clone) {
  Thorough.run(Clone, OfFunctions);
  OfFunctions.clear(Clone, Clone.getName());
}
