#include "passes/outline/Annotations.h"

#include "passes/Markers.h"

#include "llvm/Analysis/ValueTracking.h"
#include "llvm/IR/Constants.h"
#include "llvm/IR/Instructions.h"
#include "llvm/IR/Module.h"

using namespace llvm;

bool tmlower::takeAnnotations(Module &M) {
  GlobalVariable *Old = M.getGlobalVariable("llvm.global.annotations");
  if (!Old)
    return false;
  SmallVector<Constant *> Others;
  for (Value *Entry : Old->getInitializer()->operands()) {
    auto *Fields = cast<Constant>(Entry);
    auto *F = dyn_cast<Function>(
        Fields->getOperand(0)->stripPointerCastsAndAliases());
    StringRef Text;
    if (F && getConstantStringInfo(Fields->getOperand(1), Text) &&
        Text.starts_with(marker::Prefix))
      F->addFnAttr(Text.split('=').first, Text.split('=').second);
    else
      Others.push_back(Fields);
  }
  if (Others.size() == Old->getInitializer()->getNumOperands())
    return false;
  if (!Others.empty()) {
    Constant *Kept = ConstantArray::get(
        ArrayType::get(Others[0]->getType(), Others.size()), Others);
    auto *New =
        new GlobalVariable(M, Kept->getType(), false, Old->getLinkage(), Kept);
    New->setSection(Old->getSection());
    New->takeName(Old);
  }
  Old->eraseFromParent();
  for (Function &F : M) {
    F.removeDeadConstantUsers();
    if (F.hasFnAttribute(marker::Wraps))
      if (Function *Wrapped =
              M.getFunction(F.getFnAttribute(marker::Wraps).getValueAsString()))
        Wrapped->addFnAttr(marker::WrappedBy, F.getName());
  }
  return true;
}

void tmlower::takePurePointers(Module &M) {
  Function *Marker = M.getFunction(marker::PurePointer);
  if (!Marker)
    return;
  for (User *Each : make_early_inc_range(Marker->users())) {
    auto *Marked = cast<CallInst>(Each);
    for (Use &Target : Marked->uses())
      if (auto *Call = dyn_cast<CallBase>(Target.getUser());
          Call && Call->isCallee(&Target))
        Call->addFnAttr(Attribute::get(M.getContext(), marker::CalledAsItIs));
    Marked->replaceAllUsesWith(Marked->getArgOperand(0));
    Marked->eraseFromParent();
  }
  Marker->eraseFromParent();
}
