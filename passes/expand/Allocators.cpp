#include "passes/expand/Allocators.h"

#include "passes/link/Runtime.h"

#include "llvm/ADT/SetVector.h"
#include "llvm/IR/DebugInfoMetadata.h"
#include "llvm/Transforms/Utils/EscapeEnumerator.h"

using namespace llvm;

void tmlower::markAllocatorsWithBlocks(Module &M, Callees &Calls) {
  SetVector<Function *> Found;
  // The allocator's name may be an alias of a function with another.
  for (GlobalValue &Named : concat<GlobalValue>(M.functions(), M.aliases())) {
    auto *F = dyn_cast_or_null<Function>(Named.getAliaseeObject());
    if (!F || F->isDeclaration() || Named.hasLocalLinkage())
      continue;
    const LibraryFunction *Entry = findLibraryFunction(
        Named.getName(), M.getDataLayout().getPointerSize() == 8);
    if (!Entry || Entry->What < LibraryFunction::Allocates)
      continue;
    if (PlainEffects Does = Calls.effectsOf(F);
        Does.RunsBlock || Does.RunsUnseenProgram)
      Found.insert(F);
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
