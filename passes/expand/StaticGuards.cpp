#include "passes/expand/StaticGuards.h"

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
static void findCallsBefore(Instruction &Release,
                            SmallVectorImpl<Function *> &Found) {
  SetVector<Instruction *> Ends;
  Ends.insert(&Release);
  for (size_t Next = 0; Next < Ends.size(); ++Next) {
    Instruction *At = Ends[Next];
    for (; At && !(isGuardCall(*At, "acquire") &&
                   At->getOperand(0) == Release.getOperand(0));
         At = At->getPrevNode())
      if (auto *Call = dyn_cast<CallBase>(At); Call && !Call->isInlineAsm())
        Found.push_back(directCallee(*Call));
    if (!At)
      for (BasicBlock *Before : predecessors(Ends[Next]->getParent()))
        Ends.insert(Before->getTerminator());
  }
}

bool tmlower::mayWaitForInitialiserWithBlock(Function &F, Callees &Calls) {
  SmallVector<Function *> Initialisers;
  for (Instruction &I : instructions(F))
    if (isGuardCall(I, "release"))
      findCallsBefore(I, Initialisers);
  PlainEffects Does = Calls.effectsOf(Initialisers);
  return Does.RunsBlock || Does.RunsUnknown;
}

void tmlower::takeGuardsThroughRuntime(Function &Plain) {
  for (Instruction &I : instructions(Plain))
    if (isGuardCall(I, "acquire"))
      cast<CallBase>(I).setCalledOperand(
          Plain.getParent()->getFunction("__tmlower_acquire_guard"));
}
