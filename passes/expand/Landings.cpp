#include "passes/expand/Landings.h"

#include "passes/instrument/Barriers.h"
#include "passes/link/Runtime.h"

#include "llvm/TargetParser/Triple.h"

using namespace llvm;

static SmallVector<CallBase *> callsOfSetjmp(Module &M) {
  SmallVector<CallBase *> Found;
  if (Triple(M.getTargetTriple()).isMusl())
    for (StringRef Name : {"setjmp", "_setjmp", "sigsetjmp"})
      if (Function *F = M.getFunction(Name); F && F->isDeclaration())
        for (Use &Each : F->uses())
          if (auto *Call = dyn_cast<CallBase>(Each.getUser());
              Call && Call->isCallee(&Each))
            Found.push_back(Call);
  return Found;
}

bool tmlower::hasLandings(Module &M) { return !callsOfSetjmp(M).empty(); }

void tmlower::reportLandings(Module &M) {
  for (CallBase *Call : callsOfSetjmp(M)) {
    IRBuilder<> B(Call);
    Value *Slot = IRBuilder<>(&Call->getFunction()->getEntryBlock().front())
                      .CreateAlloca(B.getPtrTy());
    B.CreateStore(callRuntime(B, "before_setjmp"), Slot, /*isVolatile=*/true);
    B.SetInsertPoint(Barriers::pointAfter(*Call));
    B.SetCurrentDebugLocation(Call->getDebugLoc());
    callRuntime(B, "after_setjmp",
                B.CreateLoad(B.getPtrTy(), Slot, /*isVolatile=*/true));
  }
}
