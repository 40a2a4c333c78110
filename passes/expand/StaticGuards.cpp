#include "passes/expand/StaticGuards.h"

#include "passes/Markers.h"

#include "llvm/ADT/SetVector.h"
#include "llvm/IR/CFG.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/Module.h"

using namespace tmlower;
using namespace llvm;

static bool isGuardCall(const Instruction &I, StringRef Verb) {
  const auto *Call = dyn_cast<CallBase>(&I);
  StringRef Name = Call ? Call->getCalledOperand()->getName() : "";
  return Name.consume_front("__cxa_guard_") && Name == Verb;
}

/// The initialiser is what lies on the way from the acquire to the release.
static void markAcquireOf(Instruction &Release, Callees &Calls) {
  SmallVector<Function *> Called;
  SmallVector<CallBase *> Acquires;
  SetVector<Instruction *> Ends;
  Ends.insert(&Release);
  for (size_t Next = 0; Next < Ends.size(); ++Next) {
    Instruction *At = Ends[Next];
    for (; At && !(isGuardCall(*At, "acquire") &&
                   At->getOperand(0) == Release.getOperand(0));
         At = At->getPrevNode())
      if (auto *Call = dyn_cast<CallBase>(At);
          Call && Call != &Release && !Call->isInlineAsm())
        Called.push_back(directCallee(*Call));
    if (At)
      Acquires.push_back(cast<CallBase>(At));
    else
      for (BasicBlock *Before : predecessors(Ends[Next]->getParent()))
        Ends.insert(Before->getTerminator());
  }
  if (Calls.effectsOf(Called).mayRunBlock())
    for (CallBase *Each : Acquires)
      Each->addFnAttr(
          Attribute::get(Each->getContext(), marker::MayAwaitBlock));
}

void tmlower::markGuardsThatMayAwaitBlocks(Function &Copy, Callees &Calls) {
  for (Instruction &I : instructions(Copy))
    if (isGuardCall(I, "release"))
      markAcquireOf(I, Calls);
}

void tmlower::takeGuardsThroughRuntime(Function &Plain) {
  for (Instruction &I : instructions(Plain))
    if (isGuardCall(I, "acquire"))
      cast<CallBase>(I).setCalledOperand(
          Plain.getParent()->getFunction("__tmlower_acquire_guard"));
}
