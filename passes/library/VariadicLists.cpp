#include "passes/library/VariadicLists.h"

#include "llvm/Analysis/ValueTracking.h"
#include "llvm/IR/IRBuilder.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/IntrinsicInst.h"
#include "llvm/IR/Module.h"
#include "llvm/TargetParser/Triple.h"

using namespace llvm;

static unsigned listBytes(const Function &F) {
  unsigned Pointer = F.getDataLayout().getPointerSize();
  if (F.getCallingConv() == CallingConv::Win64)
    return Pointer;
  switch (Triple(F.getParent()->getTargetTriple()).getArch()) {
  case Triple::x86_64:
    return 2 * Pointer + 8;
  case Triple::aarch64:
  case Triple::aarch64_be:
    return 3 * Pointer + 8;
  case Triple::systemz:
    return 4 * Pointer;
  case Triple::hexagon:
  case Triple::ppc:
  case Triple::ppcle:
    return 3 * Pointer;
  default:
    return Pointer;
  }
}

Type *tmlower::variadicListType(const Function &F) {
  return ArrayType::get(Type::getInt8Ty(F.getContext()), listBytes(F));
}

void tmlower::exposeListAccesses(Function &F) {
  SmallVector<Instruction *> Found;
  for (Instruction &I : instructions(F))
    if (isa<VAStartInst, VACopyInst, VAArgInst>(I))
      Found.push_back(&I);
  for (Instruction *Each : Found) {
    IRBuilder<> B(Each);
    auto Copy = [&](Value *To, Value *From) {
      B.CreateMemCpy(To, {}, From, {}, listBytes(F));
    };
    Value *List = Each->getOperand(0);
    if (isa<VACopyInst>(Each)) {
      Copy(List, Each->getOperand(1));
      Each->eraseFromParent();
    } else if (!isa<AllocaInst>(getUnderlyingObject(List))) {
      AllocaInst *Local = IRBuilder<>(&F.getEntryBlock().front())
                              .CreateAlloca(variadicListType(F));
      Local->setAlignment(Align(8));
      if (isa<VAArgInst>(Each))
        Copy(Local, List);
      Each->setOperand(0, Local);
      B.SetInsertPoint(Each->getNextNode());
      Copy(List, Local);
    }
  }
}
