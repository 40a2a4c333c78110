#include "passes/instrument/AccessCalls.h"

#include "llvm/Analysis/ValueTracking.h"

using namespace tmlower;
using namespace llvm;

static Type *typeOf(const Instruction &Access) {
  return isa<LoadInst>(Access) ? Access.getType()
                               : Access.getOperand(0)->getType();
}

bool tmlower::fitsRegister(const Instruction &Access) {
  Type *Accessed = typeOf(Access);
  if (!Accessed->isIntegerTy() && !Accessed->isFloatTy() &&
      !Accessed->isDoubleTy())
    return Accessed->isPointerTy() && Accessed->getPointerAddressSpace() == 0;
  unsigned Bits = Accessed->getPrimitiveSizeInBits();
  return Bits >= 8 && isPowerOf2_32(Bits) &&
         Bits <= Access.getDataLayout().getPointerSizeInBits();
}

Instruction *tmlower::callForAccess(IRBuilderBase &B, Instruction &Access,
                                    Value *Thread) {
  unsigned Bits = Access.getDataLayout().getTypeSizeInBits(typeOf(Access));
  Type *Raw = B.getIntNTy(Bits);
  std::string Name = Access.getOpcodeName() + std::to_string(Bits);
  Value *Address = getLoadStorePointerOperand(&Access);
  if (isa<StoreInst>(Access))
    return callRuntime(
        B, Name,
        {Thread, Address, B.CreateBitOrPointerCast(Access.getOperand(0), Raw)});
  return cast<Instruction>(B.CreateBitOrPointerCast(
      B.CreateTrunc(callRuntime(B, Name, {Thread, Address}), Raw),
      Access.getType()));
}

Instruction *tmlower::nextToGuard(Instruction &Done) {
  for (Instruction *I = Done.getNextNode();; I = I->getNextNode()) {
    if (auto *Next = dyn_cast<CallInst>(I))
      if (StringRef Name = Next->getCalledOperand()->getName();
          Name.starts_with("__tmlower_load") ||
          Name.starts_with("__tmlower_store"))
        return nullptr;
    if (I->isTerminator() || I->mayReadOrWriteMemory() ||
        !isSafeToSpeculativelyExecute(I))
      return I;
  }
}
