#include "passes/outline/BlockAllocas.h"

#include "passes/Markers.h"
#include "passes/outline/Outline.h"

#include "llvm/ADT/SetVector.h"
#include "llvm/IR/Dominators.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/IntrinsicInst.h"
#include "llvm/IR/Module.h"
#include "llvm/Transforms/Utils/EscapeEnumerator.h"

using namespace tmlower;
using namespace llvm;

/// All that can run after \p Start, up to and with the instructions that \p
/// Stop.
static SetVector<Instruction *>
following(Instruction &Start, bool WithExceptions,
          function_ref<bool(Instruction &)> Stop) {
  SetVector<Instruction *> Reached;
  Reached.insert(&Start);
  for (size_t Next = 0; Next < Reached.size(); ++Next) {
    Instruction &I = *Reached[Next];
    if (Stop(I))
      continue;
    if (!I.isTerminator())
      Reached.insert(I.getNextNode());
    else
      for (BasicBlock *To : successors(&I))
        if (WithExceptions || !To->isEHPad())
          Reached.insert(&To->front());
  }
  return Reached;
}

/// Clang keeps the saved stack pointer in a variable of its own.
static Instruction *saveOf(Instruction &Restore) {
  Value *Saved = Restore.getOperand(0);
  if (auto *Load = dyn_cast<LoadInst>(Saved))
    for (User *Each : Load->getPointerOperand()->users())
      if (auto *Store = dyn_cast<StoreInst>(Each);
          Store && isa<CallInst>(Store->getValueOperand()))
        Saved = Store->getValueOperand();
  return dyn_cast<Instruction>(Saved);
}

static void findOutliving(Instruction &Begin, const DominatorTree &Dominators,
                          SetVector<AllocaInst *> &Found) {
  auto IsEnd = [&](Instruction &I) {
    return calls(I, marker::End) && I.getOperand(0) == Begin.getOperand(0);
  };
  SetVector<Instruction *> Region = following(Begin, true, IsEnd);
  for (Instruction *Each : Region) {
    auto *Memory = dyn_cast<AllocaInst>(Each);
    auto Releases = [&](Instruction &I) {
      auto *Builtin = dyn_cast<IntrinsicInst>(&I);
      Instruction *Save =
          Builtin && Builtin->getIntrinsicID() == Intrinsic::stackrestore
              ? saveOf(I)
              : nullptr;
      return Save && Region.contains(Save) &&
             Dominators.dominates(Save, Memory);
    };
    if (!Memory)
      continue;
    auto Later = following(*Memory, false, [&](Instruction &I) {
      return IsEnd(I) || Releases(I);
    });
    if (any_of(make_pointee_range(Later), IsEnd) ||
        none_of(make_pointee_range(Later), Releases))
      Found.insert(Memory);
  }
}

void tmlower::moveAllocasToHeap(Function &F) {
  DominatorTree Dominators(F);
  SetVector<AllocaInst *> Outliving;
  for (Instruction &I : instructions(F))
    if (calls(I, marker::Begin))
      findOutliving(I, Dominators, Outliving);
  if (Outliving.empty())
    return;

  Module &M = *F.getParent();
  IRBuilder<> B(&F.getEntryBlock().front());
  Type *Pointer = B.getPtrTy(), *Word = B.getIntPtrTy(M.getDataLayout());
  Value *List = B.CreateAlloca(Pointer);
  B.SetInsertPoint(F.getEntryBlock().getFirstNonPHIOrDbgOrAlloca());
  B.CreateStore(Constant::getNullValue(Pointer), List);
  for (AllocaInst *Each : Outliving) {
    B.SetInsertPoint(Each);
    Value *Bytes =
        B.CreateMul(B.CreateZExtOrTrunc(Each->getArraySize(), Word),
                    B.CreateTypeSize(Word, M.getDataLayout().getTypeAllocSize(
                                               Each->getAllocatedType())));
    CallInst *Memory = B.CreateCall(
        M.getOrInsertFunction("__tmlower_add_alloca", Pointer, Pointer, Word,
                              Word),
        {List, Bytes, ConstantInt::get(Word, Each->getAlign().value())});
    Memory->setDoesNotThrow();
    Each->replaceAllUsesWith(Memory);
    Each->eraseFromParent();
  }
  EscapeEnumerator Exits(F);
  while (IRBuilder<> *Leaving = Exits.Next()) {
    if (!Leaving->getCurrentDebugLocation())
      Leaving->SetCurrentDebugLocation(B.getCurrentDebugLocation());
    Leaving
        ->CreateCall(M.getOrInsertFunction("__tmlower_free_allocas",
                                           B.getVoidTy(), Pointer),
                     List)
        ->setDoesNotThrow();
  }
}
