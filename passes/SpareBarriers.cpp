#include "passes/SpareBarriers.h"

#include "llvm/Analysis/ValueTracking.h"
#include "llvm/IR/IntrinsicInst.h"

using namespace tmlower;
using namespace llvm;

static constexpr char Prefix[] = "__tmlower_spare_";

CallInst *tmlower::outlineAccess(Instruction &Access, Value *Thread) {
  Type *Accessed = getLoadStoreType(&Access);
  const DataLayout &Layout = Access.getDataLayout();
  if (!Accessed->isIntOrPtrTy() && !Accessed->isFloatTy() &&
      !Accessed->isDoubleTy())
    return nullptr;
  unsigned Bits = Layout.getTypeSizeInBits(Accessed);
  if (Bits < 8 || !isPowerOf2_32(Bits) ||
      Bits > Layout.getPointerSizeInBits() ||
      (Accessed->isPointerTy() && Accessed->getPointerAddressSpace() != 0))
    return nullptr;
  IRBuilder<> B(&Access);
  Type *Raw = B.getIntNTy(Bits);
  Value *Address = getLoadStorePointerOperand(&Access);
  std::string Name =
      "spare_" + std::string(Access.getOpcodeName()) + std::to_string(Bits);
  CallInst *Call;
  if (auto *Store = dyn_cast<StoreInst>(&Access)) {
    Call =
        callRuntime(B, Name,
                    {Thread, Address,
                     B.CreateBitOrPointerCast(Store->getValueOperand(), Raw)});
  } else {
    Call = callRuntime(B, Name, {Thread, Address});
    Access.replaceAllUsesWith(
        B.CreateBitOrPointerCast(B.CreateTrunc(Call, Raw), Accessed));
  }
  Access.eraseFromParent();
  return Call;
}

Instruction *tmlower::nextToGuard(CallInst &Call) {
  for (Instruction *I = Call.getNextNode();; I = I->getNextNode()) {
    if (auto *Next = dyn_cast<CallInst>(I);
        Next && Next->getCalledOperand()->getName().starts_with(Prefix))
      return nullptr;
    if (I->isTerminator() || I->mayReadOrWriteMemory() ||
        !isSafeToSpeculativelyExecute(I))
      return I;
  }
}

void tmlower::compileQuickly(Function &F) {
  for (auto Kind : {Attribute::AlwaysInline, Attribute::OptimizeForSize,
                    Attribute::MinSize, Attribute::OptimizeForDebugging})
    F.removeFnAttr(Kind);
  F.addFnAttr(Attribute::NoInline);
  F.addFnAttr(Attribute::OptimizeNone);
}
