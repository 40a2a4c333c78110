#include "passes/safety/Hazards.h"

#include "passes/safety/Assembly.h"
#include "passes/safety/UnsafePath.h"

#include "llvm/ADT/SetVector.h"
#include "llvm/Analysis/ValueTracking.h"
#include "llvm/IR/InlineAsm.h"
#include "llvm/IR/IntrinsicInst.h"
#include "llvm/Transforms/Utils/PromoteMemToReg.h"

using namespace llvm;

static StringRef nameOfGlobal(const Value *Pointer) {
  const Value *Object = getUnderlyingObject(Pointer);
  return isa<GlobalVariable>(Object) ? Object->getName() : "";
}

bool tmlower::isToolData(const Value *Pointer) {
  StringRef Name = nameOfGlobal(Pointer);
  return Name.starts_with("__llvm_gcov") || Name.starts_with("__prof") ||
         Name.starts_with("__sancov") || Name == "__ubsan_vptr_type_cache";
}

static bool isHarmless(const IntrinsicInst &Call) {
  switch (Call.getIntrinsicID()) {
  case Intrinsic::debugtrap:
  case Intrinsic::load_relative:
  case Intrinsic::prefetch:
  case Intrinsic::readcyclecounter:
  case Intrinsic::stackrestore:
  case Intrinsic::stacksave:
  case Intrinsic::trap:
  case Intrinsic::ubsantrap:
  case Intrinsic::vacopy:
  case Intrinsic::vaend:
  case Intrinsic::vastart:
    return true;
  case Intrinsic::reset_fpenv:
  case Intrinsic::reset_fpmode:
  case Intrinsic::set_fpenv:
  case Intrinsic::set_fpmode:
  case Intrinsic::set_rounding:
    return false;
  default:
    // What a target's builtins reach, though no pointer does, is its registers.
    return Call.isAssumeLikeIntrinsic() || Call.doesNotAccessMemory() ||
           isa<InstrProfInstBase, MemIntrinsic>(Call) ||
           (Call.onlyAccessesInaccessibleMemory() &&
            (Call.onlyReadsMemory() ||
             !Call.getCalledFunction()->isTargetIntrinsic()));
  }
}

static bool isHarmless(const InlineAsm &Code) {
  // An instruction may reach memory only through such an operand.
  bool HasMemoryOperand = any_of(Code.ParseConstraints(),
                                 [](auto &Each) { return Each.isIndirect; });
  return HasMemoryOperand ? tmlower::hasNoInstruction(Code.getAsmString())
                          : tmlower::isHarmlessAssembly(Code.getAsmString());
}

static bool usesOtherAddressSpace(const Instruction &I) {
  auto IsOther = [](const Value *Pointer) {
    return Pointer && Pointer->getType()->isPointerTy() &&
           Pointer->getType()->getPointerAddressSpace() != 0;
  };
  return isa<MemIntrinsic>(I) ? any_of(I.operands(), IsOther)
                              : IsOther(getLoadStorePointerOperand(&I));
}

const char *tmlower::hazardOf(const Instruction &I) {
  // The guard of a static local only says whether to ask the runtime.
  if (const Value *Pointer = isa<AtomicRMWInst>(I)
                                 ? I.getOperand(0)
                                 : getLoadStorePointerOperand(&I))
    if (isToolData(Pointer) || nameOfGlobal(Pointer).starts_with("_ZGV"))
      return nullptr;
  if (I.isAtomic())
    return AtomicOperation;
  if (I.isVolatile())
    return VolatileAccess;
  if (usesOtherAddressSpace(I))
    return "an access in another address space";
  if (const auto *Call = dyn_cast<CallBase>(&I); Call && Call->isInlineAsm())
    return isHarmless(*cast<InlineAsm>(Call->getCalledOperand()))
               ? nullptr
               : InlineAssembly;
  const auto *Builtin = dyn_cast<IntrinsicInst>(&I);
  return Builtin && !isHarmless(*Builtin) ? "a builtin with side effects"
                                          : nullptr;
}

bool tmlower::isOrdinaryCall(const Instruction &I) {
  const auto *Call = dyn_cast<CallBase>(&I);
  return Call && !isa<IntrinsicInst>(Call) && !Call->isInlineAsm();
}

/// Follows a label's address, or a jump's target, through the function's scalar
/// variables in both directions. False if it comes from or goes anywhere else.
static bool staysInFunction(const Value &Label, const Function &F) {
  SetVector<const Value *> Holders;
  Holders.insert(&Label);
  for (size_t Next = 0; Next < Holders.size(); ++Next) {
    const Value *Holder = Holders[Next];
    if (isa<ConstantData>(Holder))
      continue;
    if (const auto *Slot = dyn_cast<AllocaInst>(Holder);
        Slot && !isAllocaPromotable(Slot))
      return false;
    if (!isa<AllocaInst, BlockAddress, LoadInst, PHINode, SelectInst,
             StoreInst>(Holder))
      return false;
    if (isa<LoadInst, PHINode, SelectInst, StoreInst>(Holder))
      for (const Value *Source : cast<User>(Holder)->operands())
        if (Source->getType()->isPointerTy())
          Holders.insert(Source);
    for (const User *U : Holder->users()) {
      const auto *I = dyn_cast<Instruction>(U);
      if (!I || I->getFunction() != &F)
        return false;
      if (!isa<IndirectBrInst, ICmpInst>(I) && !I->isLifetimeStartOrEnd())
        Holders.insert(I);
    }
  }
  return true;
}

const char *tmlower::whyNotCloned(const Function &F) {
  if (F.hasFnAttribute(Attribute::Naked))
    return "is a naked function";
  // A coroutine's later parts would run with the barriers of the block that
  // began it.
  if (F.isPresplitCoroutine())
    return "is a coroutine";
  for (const BasicBlock &Each : F)
    if (const BlockAddress *Label = BlockAddress::lookup(&Each);
        Label && !staysInFunction(*Label, F))
      return "keeps the address of a label in memory";
  return nullptr;
}
