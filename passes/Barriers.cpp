#include "passes/Barriers.h"

#include "passes/Instrument.h"
#include "passes/Runtime.h"
#include "runtime/Abi.h"

#include "llvm/Analysis/CaptureTracking.h"
#include "llvm/Analysis/ValueTracking.h"
#include "llvm/IR/DebugInfoMetadata.h"
#include "llvm/IR/Dominators.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/MDBuilder.h"
#include "llvm/Transforms/Utils/BasicBlockUtils.h"

using namespace tmlower;
using namespace llvm;

bool Barriers::isToolData(const Value *Pointer) {
  StringRef Name = getUnderlyingObject(Pointer)->getName();
  return isa<GlobalVariable>(getUnderlyingObject(Pointer)) &&
         (Name.starts_with("__llvm_gcov") || Name.starts_with("__prof") ||
          Name.starts_with("__sancov"));
}

static bool isAllocation(const Value *V) {
  const auto *Call = dyn_cast<CallBase>(V);
  const Function *F = Call ? directCallee(*Call) : nullptr;
  return F && is_contained<StringRef>(
                  {"malloc", "calloc", "_Znwm", "_Znam", "_Znwj", "_Znaj"},
                  F->getName());
}

/// No other thread can see the memory, and no rollback needs its old value.
static bool isPrivate(const Value *Pointer, const Instruction &At,
                      const DominatorTree &Dominators) {
  const Value *Object = getUnderlyingObject(Pointer, /*MaxLookup=*/0);
  if (const auto *Parameter = dyn_cast<Argument>(Object))
    return Parameter->hasByValAttr() ||
           At.getFunction()->getAttributes().hasParamAttr(Parameter->getArgNo(),
                                                          ResultSlotAttribute);
  if (const auto *Global = dyn_cast<GlobalVariable>(Object))
    return Global->isConstant() || Barriers::isToolData(Global);
  // A callee that keeps no pointer may still have writes to it held back.
  if (isAllocation(Object))
    return !PointerMayBeCapturedBefore(Object, true, true, &At, &Dominators,
                                       true) &&
           none_of(instructions(*At.getFunction()), [&](const Instruction &I) {
             return isa<CallBase>(I) &&
                    any_of(I.operands(), [&](const Value *Operand) {
                      return Operand->getType()->isPointerTy() &&
                             getUnderlyingObject(Operand, 0) == Object;
                    });
           });
  return isa<AllocaInst>(Object);
}

Barriers::Barriers(Function &F, Effects &Result) : F(F) {
  DominatorTree Dominators(F);
  for (Instruction &I : instructions(F)) {
    auto IsShared = [&](const Value *Pointer) {
      return !isPrivate(Pointer, I, Dominators);
    };
    bool Reads = false, Writes = false;
    if (auto *Load = dyn_cast<LoadInst>(&I))
      Reads = Load->isSimple() && IsShared(Load->getPointerOperand());
    if (auto *Store = dyn_cast<StoreInst>(&I))
      Writes = Store->isSimple() && IsShared(Store->getPointerOperand());
    if (auto *Bulk = dyn_cast<MemIntrinsic>(&I); Bulk && !Bulk->isVolatile()) {
      Writes = IsShared(Bulk->getRawDest());
      Reads = isa<MemTransferInst>(Bulk) && IsShared(Bulk->getArgOperand(1));
    }
    if (Reads || Writes)
      Accesses.push_back(&I);
    if (auto *Call = dyn_cast<CallBase>(&I))
      for (Use &Each : Call->args())
        if (Call->isByValArgument(Each.getOperandNo()) && IsShared(Each))
          ByValue.push_back(&Each);
    Result.Reads += Reads;
    Result.Writes += Writes;
    Result.Changes |= Writes;
  }

  // The flags can only turn true while this function runs, so a stale copy is
  // merely slow, and loops can be split on it.
  BasicBlock &Entry = F.getEntryBlock();
  for (Instruction &I : make_early_inc_range(Entry))
    if (auto *Slot = dyn_cast<AllocaInst>(&I);
        Slot && Slot->isStaticAlloca() && Slot != &Entry.front())
      Slot->moveBefore(&Entry.front());
  IRBuilder<> B(&Entry, Entry.getFirstNonPHIOrDbgOrAlloca());
  if (DISubprogram *Scope = F.getSubprogram())
    B.SetCurrentDebugLocation(DILocation::get(F.getContext(), 0, 0, Scope));
  Thread = callRuntime(B, "thread");
  auto Flag = [&](unsigned Offset) {
    return B.CreateIsNotNull(B.CreateLoad(
        B.getInt8Ty(), B.CreatePtrAdd(Thread, B.getInt32(Offset))));
  };
  DirectReads = Flag(abi::DirectReads);
  DirectWrites = Flag(abi::DirectWrites);
  B.SetInsertPoint(Unwind = BasicBlock::Create(F.getContext(), "unwind", &F));
  if (F.getReturnType()->isVoidTy())
    B.CreateRetVoid();
  else
    B.CreateRet(Constant::getNullValue(F.getReturnType()));
}

/// Calls need a location wherever the function has debug information.
static void ensureLocation(Instruction &I) {
  if (DISubprogram *Scope = I.getFunction()->getSubprogram();
      Scope && !I.getDebugLoc())
    I.setDebugLoc(DILocation::get(I.getContext(), 0, 0, Scope));
}

void Barriers::returnIfUnwinding(Instruction *Before) {
  IRBuilder<> B(Before);
  Value *Cause = B.CreateLoad(
      B.getInt8Ty(), B.CreatePtrAdd(Thread, B.getInt32(abi::Unwinding)));
  SplitBlockAndInsertIfThen(
      B.CreateIsNotNull(Cause), Before, false,
      MDBuilder(F.getContext()).createUnlikelyBranchWeights(), nullptr, nullptr,
      Unwind);
}

Value *Barriers::callChecked(Instruction *Before, StringRef Name,
                             ArrayRef<Value *> Arguments) {
  ensureLocation(*Before);
  IRBuilder<> B(Before);
  SmallVector<Value *> All{Thread};
  append_range(All, Arguments);
  Value *Result = callRuntime(B, Name, All);
  returnIfUnwinding(Before);
  return Result;
}

Value *Barriers::temporary(Type *Of, MaybeAlign Alignment) {
  Value *&Slot = Scratch[Of];
  if (!Slot || Alignment) {
    AllocaInst *New = IRBuilder<>(&F.getEntryBlock().front()).CreateAlloca(Of);
    if (!Alignment)
      return Slot = New;
    New->setAlignment(*Alignment);
    return New;
  }
  return Slot;
}

Value *Barriers::sizeOf(Type *Of) const {
  return IRBuilder<>(&F.getEntryBlock(),
                     F.getEntryBlock().getFirstNonPHIOrDbgOrAlloca())
      .CreateTypeSize(Type::getInt64Ty(F.getContext()),
                      F.getDataLayout().getTypeStoreSize(Of));
}

void Barriers::emitLoad(LoadInst &Load) {
  Instruction *Direct, *Slow;
  SplitBlockAndInsertIfThenElse(DirectReads, &Load, &Direct, &Slow);
  Type *Loaded = Load.getType();
  PHINode *Result = IRBuilder<>(&Load).CreatePHI(Loaded, 2);
  Load.replaceAllUsesWith(Result);
  Load.moveBefore(Direct);
  Result->addIncoming(&Load, Direct->getParent());
  callChecked(Slow, "read",
              {temporary(Loaded), Load.getPointerOperand(), sizeOf(Loaded)});
  Result->addIncoming(IRBuilder<>(Slow).CreateLoad(Loaded, temporary(Loaded)),
                      Slow->getParent());
}

void Barriers::emitStore(StoreInst &Store) {
  Instruction *Direct, *Slow;
  SplitBlockAndInsertIfThenElse(DirectWrites, &Store, &Direct, &Slow);
  Store.moveBefore(Direct);
  Type *Stored = Store.getValueOperand()->getType();
  IRBuilder<>(Slow).CreateStore(Store.getValueOperand(), temporary(Stored));
  callChecked(Slow, "write",
              {Store.getPointerOperand(), temporary(Stored), sizeOf(Stored)});
}

void Barriers::emitBulk(MemIntrinsic &Bulk) {
  Instruction *Direct, *Slow;
  bool IsPrivateCopy = isa<AllocaInst>(getUnderlyingObject(Bulk.getRawDest()));
  // Direct writes come only with direct reads.
  SplitBlockAndInsertIfThenElse(IsPrivateCopy ? DirectReads : DirectWrites,
                                &Bulk, &Direct, &Slow);
  Bulk.moveBefore(Direct);
  callChecked(Slow, isa<MemTransferInst>(Bulk) ? "move" : "fill",
              {Bulk.getRawDest(), Bulk.getArgOperand(1), Bulk.getLength()});
}

void Barriers::emitByValue(Use &Argument) {
  auto *Call = cast<CallBase>(Argument.getUser());
  Type *Copied = Call->getParamByValType(Argument.getOperandNo());
  Value *Copy = temporary(
      Copied, Call->getParamAlign(Argument.getOperandNo()).valueOrOne());
  callChecked(Call, "read", {Copy, Argument, sizeOf(Copied)});
  Argument.set(Copy);
}

void Barriers::emitAll() {
  for (Use *Each : ByValue)
    emitByValue(*Each);
  // Backwards, so that each split moves few instructions.
  for (Instruction *Each : reverse(Accesses)) {
    if (auto *Load = dyn_cast<LoadInst>(Each))
      emitLoad(*Load);
    else if (auto *Store = dyn_cast<StoreInst>(Each))
      emitStore(*Store);
    else
      emitBulk(cast<MemIntrinsic>(*Each));
  }
}
