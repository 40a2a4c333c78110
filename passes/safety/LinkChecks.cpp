#include "passes/safety/LinkChecks.h"

#include "llvm/IR/Constants.h"
#include "llvm/IR/Module.h"

using namespace llvm;

static GlobalVariable &defineSymbol(StringRef Message, GlobalValue &F) {
  Constant *Byte = ConstantInt::get(Type::getInt8Ty(F.getContext()), 0);
  auto *Symbol = new GlobalVariable(
      *F.getParent(), Byte->getType(), true, GlobalValue::ExternalLinkage, Byte,
      "tmlower: " + Message + ": " +
          GlobalValue::dropLLVMManglingEscape(F.getName()));
  Symbol->setVisibility(GlobalValue::HiddenVisibility);
  GlobalValue::SanitizerMetadata Unpadded;
  Unpadded.NoAddress = Unpadded.NoHWAddress = true;
  Symbol->setSanitizerMetadata(Unpadded);
  return *Symbol;
}

/// Both sides define one symbol. The callers' copies merge with each other and
/// clash with the callee's, and the linker prints the name.
static void forbid(Module &M, StringRef Message,
                   const tmlower::Irrevocable::Code &Callers,
                   const tmlower::Irrevocable::Code &Callees) {
  for (Function *F : Callers.Callees)
    if (F->isDeclaration()) {
      GlobalVariable &Symbol = defineSymbol(Message, *F);
      Symbol.setComdat(M.getOrInsertComdat(Symbol.getName()));
    }
  for (Function *F : Callees.Functions)
    if (F->hasExternalLinkage()) {
      defineSymbol(Message, *F);
      for (User *Each : F->users())
        if (auto *Alias = dyn_cast<GlobalAlias>(Each);
            Alias && Alias->hasExternalLinkage())
          defineSymbol(Message, *Alias);
    }
}

void tmlower::addLinkChecks(Module &M, const Irrevocable &Found) {
  forbid(M,
         "a block that may roll back calls a function that is not really safe",
         Found.RollBack, Found.Unsafe);
  forbid(M, "a block with unsafe code calls a function that may roll it back",
         Found.Unsafe, Found.RollBack);
}
