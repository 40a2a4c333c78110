#include "passes/expand/Allocators.h"

#include "passes/link/Runtime.h"

#include "llvm/IR/DebugInfoMetadata.h"
#include "llvm/Transforms/Utils/EscapeEnumerator.h"

using namespace llvm;

void tmlower::markAllocatorsWithBlocks(Module &M, Callees &Calls) {
  SmallVector<Function *> Found;
  for (Function &F : M) {
    const LibraryFunction *Entry =
        F.isDeclaration() ? nullptr : Calls.classify(F).Entry;
    if (!Entry || Entry->What < LibraryFunction::Allocates)
      continue;
    if (PlainEffects Does = Calls.effectsOf(&F);
        Does.RunsBlock || Does.RunsUnseenProgram)
      Found.push_back(&F);
  }
  for (Function *F : Found) {
    DebugLoc Nowhere;
    if (DISubprogram *Scope = F->getSubprogram())
      Nowhere = DILocation::get(M.getContext(), 0, 0, Scope);
    IRBuilder<> B(&F->getEntryBlock(),
                  F->getEntryBlock().getFirstNonPHIOrDbgOrAlloca());
    B.SetCurrentDebugLocation(Nowhere);
    Value *Before = callRuntime(B, "set_in_library", B.getInt32(true));
    EscapeEnumerator Exits(*F, "", /*HandleExceptions=*/false);
    while (IRBuilder<> *Leaving = Exits.Next()) {
      Leaving->SetCurrentDebugLocation(Nowhere);
      callRuntime(*Leaving, "set_in_library", Before);
    }
  }
}
