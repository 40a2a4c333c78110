#include "passes/instrument/Barriers.h"

#include "compat/Llvm.h"
#include "passes/instrument/AccessCalls.h"
#include "passes/instrument/Privacy.h"
#include "passes/link/Runtime.h"
#include "passes/safety/Hazards.h"
#include "runtime/Abi.h"

#include "llvm/IR/DebugInfoMetadata.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/MDBuilder.h"
#include "llvm/TargetParser/Triple.h"
#include "llvm/Transforms/Utils/BasicBlockUtils.h"

using namespace tmlower;
using namespace llvm;

/// A load that only feeds __builtin_constant_p is dropped from plain code even
/// without optimisation.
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
    : F(F), IsCompact(IsSpare || F.hasOptNone()) {
  OnlyReads = F.hasFnAttribute(BodyAttribute);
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
    if (Reads || Writes)
      Accesses.insert(&I);
    if (auto *Copy = dyn_cast<MemIntrinsic>(&I)) {
      Writes = IsShared(Copy->getRawDest());
      Reads = isa<MemTransferInst>(Copy) && IsShared(Copy->getArgOperand(1));
      if (Reads || Writes)
        Bulks.push_back({Copy, Reads, Writes});
    }
    if (auto *Call = dyn_cast<CallBase>(&I))
      for (Use &Each : Call->args())
        if (Call->isByValArgument(Each.getOperandNo()) && IsShared(Each))
          ByValue.push_back(&Each);
    Result.Reads += Reads;
    Result.Writes += Writes;
    Result.Changes |= Writes;
    OnlyReads &= !Writes && !isOrdinaryCall(I);
  }

  // The flags can only turn true while this function runs, so a stale copy is
  // merely slow, and loops can be split on it.
  BasicBlock &Entry = F.getEntryBlock();
  for (Instruction &I : make_early_inc_range(Entry))
    if (auto *Slot = dyn_cast<AllocaInst>(&I);
        Slot && Slot->isStaticAlloca() && Slot != &Entry.front())
      Slot->moveBefore(compat::before(&Entry.front()));
  auto Start = Entry.getFirstNonPHIOrDbgOrAlloca();
  // A debugger stops before the first call, and must find the arguments stored.
  while (F.hasOptNone() && F.getSubprogram() && !Start->getDebugLoc() &&
         isa<StoreInst, CastInst, GetElementPtrInst>(*Start) &&
         !Accesses.contains(&*Start))
    ++Start;
  IRBuilder<> B(&Entry, Start);
  if (DISubprogram *Scope = F.getSubprogram())
    B.SetCurrentDebugLocation(DILocation::get(F.getContext(), 0, 0, Scope));
  Thread = callRuntime(B, "thread");
  if (IsCompact)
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

/// The loads come first, and the runtime repeats them if they may not stand.
void Barriers::emitInline(const LoadGroup &Group, Value *Filter,
                          bool ListsReads) {
  auto [First, FirstOffset] = Group.Loads.front();
  Instruction *After = Group.Loads.back().first->getNextNode();
  ensureLocation(*First);
  IRBuilder<> B(After);
  B.SetCurrentDebugLocation(First->getDebugLoc());
  B.CreateFence(AtomicOrdering::Acquire);
  auto Readable = [&](Value *Address) {
    if (ListsReads)
      callRuntime(B, "note_read", {Thread, Address});
    return B.CreateIsNotNull(callRuntime(B, "was_readable", {Filter, Address}));
  };
  Value *Stands = Readable(Group.Start);
  if (commonAlignment(First->getAlign(), FirstOffset) < Group.Bytes)
    Stands =
        B.CreateAnd(Stands, Readable(B.CreateConstGEP1_32(
                                B.getInt8Ty(), Group.Start, Group.Bytes - 1)));
  BasicBlock *Fast = After->getParent();
  Instruction *Slow = SplitBlockAndInsertIfElse(
      Stands, After, false,
      MDBuilder(F.getContext()).createLikelyBranchWeights());
  Slow->setDebugLoc(First->getDebugLoc());
  B.SetInsertPoint(Slow);
  Value *Copy = nullptr;
  if (Group.Loads.size() > 1 || !fitsRegister(*First)) {
    Copy = temporary(ArrayType::get(B.getInt8Ty(), Group.Bytes));
    call(Slow, "read", {Copy, Group.Start, B.getInt32(Group.Bytes)});
  }
  SmallVector<Value *> Repeated;
  for (auto [Load, Offset] : Group.Loads)
    Repeated.push_back(
        Copy ? B.CreateAlignedLoad(
                   Load->getType(),
                   B.CreateConstGEP1_32(B.getInt8Ty(), Copy, Offset), Align(1))
             : callForAccess(B, *Load, Thread));
  returnIfUnwinding(Slow);
  for (auto [Load, Again] : zip(make_first_range(Group.Loads), Repeated)) {
    PHINode *Result =
        IRBuilder<>(&After->getParent()->front()).CreatePHI(Load->getType(), 2);
    Load->replaceAllUsesWith(Result);
    Load->dropUBImplyingAttrsAndMetadata();
    Result->addIncoming(Load, Fast);
    Result->addIncoming(Again, Slow->getParent());
  }
}

void Barriers::emitInlineLoads() {
  SmallVector<LoadGroup, 0> Groups = groupLoads(F, Accesses);
  if (Groups.empty())
    return;
  Instruction *Start = cast<Instruction>(Thread)->getNextNode();
  Value *Filter =
      temporary(ArrayType::get(Thread->getType(), abi::FilterWords), Align(8));
  call(Start, "copy_filter", {Filter});
  if (OnlyReads)
    call(Start, "note_unlisted_reads");
  for (const LoadGroup &Each : Groups)
    emitInline(Each, Filter, !OnlyReads);
}

void Barriers::emitLoad(LoadInst &Load) {
  ensureLocation(Load);
  Instruction *Direct, *Slow;
  SplitBlockAndInsertIfThenElse(DirectReads, &Load, &Direct, &Slow);
  Type *Loaded = Load.getType();
  PHINode *Result = IRBuilder<>(&Load).CreatePHI(Loaded, 2);
  Load.replaceAllUsesWith(Result);
  Load.moveBefore(compat::before(Direct));
  Result->addIncoming(&Load, Direct->getParent());
  IRBuilder<> B(Slow);
  bool InRegister = fitsRegister(Load);
  if (!InRegister)
    call(Slow, "read",
         {temporary(Loaded), Load.getPointerOperand(), sizeOf(Loaded)});
  Value *Seen = InRegister ? callForAccess(B, Load, Thread)
                           : B.CreateLoad(Loaded, temporary(Loaded));
  returnIfUnwinding(Slow);
  Result->addIncoming(Seen, Slow->getParent());
}

void Barriers::emitStore(StoreInst &Store) {
  Type *Stored = Store.getValueOperand()->getType();
  IRBuilder<>(&Store).CreateStore(Store.getValueOperand(), temporary(Stored));
  callChecked(&Store, "write",
              {Store.getPointerOperand(), temporary(Stored), sizeOf(Stored)});
  Store.eraseFromParent();
}

void Barriers::emitBulk(const Bulk &Copy) {
  MemIntrinsic &Whole = *Copy.At;
  // A barrier on the private side could hold back what a later load needs.
  StringRef Name =
      isa<MemSetInst>(Whole) ? "fill"
      : isa<MemMoveInst>(Whole) || Copy.ReadsShared == Copy.WritesShared
          ? "move"
      : Copy.ReadsShared ? "read"
                         : "write";
  callChecked(&Whole, Name,
              {Whole.getRawDest(), Whole.getArgOperand(1), Whole.getLength()});
  Whole.eraseFromParent();
}

void Barriers::emitByValue(Use &Argument) {
  auto *Call = cast<CallBase>(Argument.getUser());
  Type *Copied = Call->getParamByValType(Argument.getOperandNo());
  Value *Copy = temporary(
      Copied, Call->getParamAlign(Argument.getOperandNo()).valueOrOne());
  callChecked(Call, "read", {Copy, Argument, sizeOf(Copied)});
  Argument.set(Copy);
}

void Barriers::emitAsCalls() {
  SmallVector<Instruction *> Made;
  Accesses.remove_if([&](Instruction *Each) {
    if (!fitsRegister(*Each) || (isa<LoadInst>(Each) && !IsCompact))
      return false;
    ensureLocation(*Each);
    IRBuilder<> B(Each);
    Made.push_back(callForAccess(B, *Each, Thread));
    Each->replaceAllUsesWith(Made.back());
    Each->eraseFromParent();
    return true;
  });
  for (Instruction *Each : reverse(Made))
    if (Instruction *Next = nextToGuard(*Each))
      returnIfUnwinding(Next);
}

/// Where loads may be reordered, an inline barrier's fence costs an
/// instruction, even when a block runs alone.
static bool keepsLoadsInOrder(const Module &M) {
  Triple Target(M.getTargetTriple());
  return Target.isX86() || Target.isSystemZ();
}

void Barriers::emitAll() {
  if (!IsCompact) {
    SmallVector<RangeBarrier> Ranges = coverLoops(F, Accesses);
    append_range(Ranges, coverWrittenFields(F, Accesses));
    for (const RangeBarrier &Each : Ranges)
      callChecked(Each.Before, Each.After ? "will_read" : "will_write",
                  {Each.Start, Each.Bytes});
    for (const RangeBarrier &Each : Ranges)
      if (Each.After)
        callChecked(&*Each.After->getFirstInsertionPt(), "did_read",
                    {Each.Start, Each.Bytes});
    if (keepsLoadsInOrder(*F.getParent()))
      emitInlineLoads();
  }
  emitAsCalls();
  for (Use *Each : ByValue)
    emitByValue(*Each);
  for (const Bulk &Each : Bulks)
    emitBulk(Each);
  // Backwards, so that each split moves few instructions.
  for (Instruction *Each : reverse(Accesses))
    if (auto *Load = dyn_cast<LoadInst>(Each))
      emitLoad(*Load);
    else
      emitStore(*cast<StoreInst>(Each));
}
