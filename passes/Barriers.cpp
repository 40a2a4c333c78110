#include "passes/Barriers.h"

#include "passes/Hazards.h"
#include "passes/Privacy.h"
#include "passes/Runtime.h"
#include "passes/SpareBarriers.h"
#include "runtime/Abi.h"

#include "llvm/IR/DebugInfoMetadata.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/MDBuilder.h"
#include "llvm/Transforms/Utils/BasicBlockUtils.h"

using namespace tmlower;
using namespace llvm;

/// Such a load is dropped from plain code even without optimisation.
static bool isNeverNeeded(const Instruction &Value, unsigned Depth = 4) {
  return all_of(Value.users(), [&](const User *Each) {
    const auto *Builtin = dyn_cast<IntrinsicInst>(Each);
    return Builtin
               ? Builtin->getIntrinsicID() == Intrinsic::is_constant
               : isa<CastInst, BinaryOperator, CmpInst>(Each) && Depth > 0 &&
                     isNeverNeeded(*cast<Instruction>(Each), Depth - 1);
  });
}

Barriers::Barriers(Function &F, Callees &Calls, Effects &Result, bool IsSpare)
    : F(F), IsSpare(IsSpare) {
  Privacy Memory(F, Calls);
  for (Instruction &I : instructions(F)) {
    // After a hazard's call of the runtime, every access is direct.
    if (hazardOf(I))
      continue;
    auto IsShared = [&](const Value *Pointer) {
      return !Memory.isPrivate(Pointer, I);
    };
    bool Reads = false, Writes = false;
    if (auto *Load = dyn_cast<LoadInst>(&I))
      Reads = Load->isSimple() && !isNeverNeeded(*Load) &&
              IsShared(Load->getPointerOperand());
    if (auto *Store = dyn_cast<StoreInst>(&I))
      Writes = Store->isSimple() && IsShared(Store->getPointerOperand());
    if (auto *Bulk = dyn_cast<MemIntrinsic>(&I)) {
      Writes = IsShared(Bulk->getRawDest());
      Reads = isa<MemTransferInst>(Bulk) && IsShared(Bulk->getArgOperand(1));
    }
    if (Reads || Writes)
      Accesses.push_back({&I, Reads, Writes});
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
  if (IsSpare)
    cast<CallInst>(Thread)->setIsNoInline();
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

Value *Barriers::call(Instruction *Before, StringRef Name,
                      ArrayRef<Value *> Arguments) {
  ensureLocation(*Before);
  IRBuilder<> B(Before);
  SmallVector<Value *> All{Thread};
  append_range(All, Arguments);
  return callRuntime(B, Name, All);
}

Value *Barriers::callChecked(Instruction *Before, StringRef Name,
                             ArrayRef<Value *> Arguments) {
  Value *Result = call(Before, Name, Arguments);
  returnIfUnwinding(Before);
  return Result;
}

Instruction *Barriers::unlessWritesAreDirect(Instruction &Before) {
  ensureLocation(Before);
  return SplitBlockAndInsertIfElse(DirectWrites, &Before, false);
}

Instruction *Barriers::pointAfter(CallBase &Call) {
  auto *Invoke = dyn_cast<InvokeInst>(&Call);
  if (!Invoke)
    return Call.getNextNode();
  BasicBlock *After = Invoke->getNormalDest();
  BasicBlock *Between =
      BasicBlock::Create(Call.getContext(), "", Call.getFunction(), After);
  After->replacePhiUsesWith(Invoke->getParent(), Between);
  Invoke->setNormalDest(Between);
  return BranchInst::Create(After, Between);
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

void Barriers::emitBulk(const Access &Copy) {
  auto &Bulk = cast<MemIntrinsic>(*Copy.At);
  Instruction *Direct, *Slow;
  // Direct writes come only with direct reads.
  SplitBlockAndInsertIfThenElse(Copy.WritesShared ? DirectWrites : DirectReads,
                                &Bulk, &Direct, &Slow);
  Bulk.moveBefore(Direct);
  // A barrier on the private side could hold back what a later load needs.
  StringRef Name =
      isa<MemSetInst>(Bulk)                                             ? "fill"
      : isa<MemMoveInst>(Bulk) || Copy.ReadsShared == Copy.WritesShared ? "move"
      : Copy.ReadsShared                                                ? "read"
                         : "write";
  callChecked(Slow, Name,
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

void Barriers::outlineAccesses() {
  SmallVector<CallInst *> Made;
  erase_if(Accesses, [&](const Access &Each) {
    if (isa<MemIntrinsic>(Each.At))
      return false;
    ensureLocation(*Each.At);
    CallInst *Call = outlineAccess(*Each.At, Thread);
    if (Call)
      Made.push_back(Call);
    return Call != nullptr;
  });
  for (CallInst *Call : reverse(Made))
    if (Instruction *Next = nextToGuard(*Call))
      returnIfUnwinding(Next);
}

void Barriers::emitAll() {
  if (IsSpare)
    outlineAccesses();
  for (Use *Each : ByValue)
    emitByValue(*Each);
  // Backwards, so that each split moves few instructions.
  for (const Access &Each : reverse(Accesses)) {
    if (auto *Load = dyn_cast<LoadInst>(Each.At))
      emitLoad(*Load);
    else if (auto *Store = dyn_cast<StoreInst>(Each.At))
      emitStore(*Store);
    else
      emitBulk(Each);
  }
}
