#include "passes/outline/Promotion.h"

#include "compat/Llvm.h"
#include "passes/Markers.h"
#include "passes/outline/BlockAllocas.h"
#include "passes/outline/Outline.h"
#include "passes/safety/Irrevocable.h"
#include "runtime/Abi.h"

#include "llvm/IR/Dominators.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/Transforms/Scalar/SROA.h"
#include "llvm/Transforms/Utils/Local.h"
#include "llvm/Transforms/Utils/PromoteMemToReg.h"

using namespace tmlower;
using namespace llvm;

static bool holdsException(const AllocaInst &Slot) {
  return any_of(Slot.users(), [](const User *U) {
    const auto *Store = dyn_cast<StoreInst>(U);
    const auto *Part =
        Store ? dyn_cast<ExtractValueInst>(Store->getValueOperand()) : nullptr;
    return Part && isa<LandingPadInst>(Part->getAggregateOperand());
  });
}

/// Only -Og reads a guard, to keep it alive for the debugger.
static void dropReadsOfGuard(Value &Guard) {
  for (User *Each : to_vector(Guard.users()))
    if (auto *Load = dyn_cast<LoadInst>(Each)) {
      for (User *FakeUse : to_vector(Load->users()))
        cast<CallInst>(FakeUse)->eraseFromParent();
      Load->eraseFromParent();
    }
}

void tmlower::promoteLocals(Function &F, FunctionAnalysisManager &Analyses) {
  removeUnreachableBlocks(F);
  for (Instruction &I : instructions(F))
    if (calls(I, marker::Begin) && isa<AllocaInst>(I.getOperand(0)))
      dropReadsOfGuard(*I.getOperand(0));
  moveAllocasToHeap(F);
  markWhatIsLeftToRunTime(F);
  bool UndoesOnException = any_of(instructions(F), [](Instruction &I) {
    return calls(I, marker::Begin) &&
           flagsOf(cast<CallBase>(I)) & abi::CancelsOnException;
  });
  Analyses.invalidate(F, PreservedAnalyses::none());
  if (!UndoesOnException && !F.hasOptNone()) {
    SROAPass(SROAOptions::PreserveCFG).run(F, Analyses);
    return;
  }
  SmallVector<AllocaInst *> Slots;
  for (Instruction &I : F.getEntryBlock())
    if (auto *Slot = dyn_cast<AllocaInst>(&I); Slot && isAllocaPromotable(Slot))
      if (UndoesOnException ? holdsException(*Slot)
                            : !compat::isNamedForDebugger(Slot))
        Slots.push_back(Slot);
  DominatorTree Dominators(F);
  PromoteMemToReg(Slots, Dominators);
}
