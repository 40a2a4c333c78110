#include "passes/expand/WeakPointers.h"

#include "passes/library/Library.h"

#include "llvm/IR/InstrTypes.h"
#include "llvm/IR/Module.h"
#include "llvm/TargetParser/Triple.h"

using namespace tmlower;
using namespace llvm;

static const LibraryFunction *asObserver(const Function &F) {
  // Every file is asked, and most have no transactions.
  if (F.use_empty() || !(F.getName().contains("16_Sp_counted_baseI") ||
                         F.getName().contains("19__shared_weak_count")))
    return nullptr;
  const LibraryFunction *Entry = findLibraryFunction(
      F.getName(), F.getParent()->getDataLayout().getPointerSize() == 8);
  return Entry && Entry->ObservesCount ? Entry : nullptr;
}

bool tmlower::observesCounts(Module &M) {
  return Triple(M.getTargetTriple()).isOSLinux() && any_of(M, asObserver);
}

void tmlower::observeCountsThroughRuntime(Module &M) {
  for (Function &F : M)
    if (const LibraryFunction *Entry = asObserver(F))
      for (Use &Each : make_early_inc_range(F.uses()))
        if (auto *Call = dyn_cast<CallBase>(Each.getUser());
            Call && Call->isCallee(&Each))
          Each.set(
              M.getFunction(("__tmlower_plain_" + Entry->Replacement).str()));
}
