#include "passes/Expand.h"

#include "passes/Markers.h"
#include "passes/Runtime.h"
#include "runtime/Abi.h"

#include "llvm/Analysis/OptimizationRemarkEmitter.h"
#include "llvm/IR/MDBuilder.h"
#include "llvm/Transforms/Utils/BasicBlockUtils.h"

using namespace tmlower;
using namespace llvm;

namespace {
struct Site {
  Function &Plain, &Instrumented;
  Block Info;
  GlobalVariable *State;
};
} // namespace

/// step = enter(); do { way = body(); step = leave(); } while (step says to
/// run)
static void expand(CallInst &Call, const Site &S, bool InPlainCode) {
  Function &F = *Call.getFunction();
  IRBuilder<> B(&F.getEntryBlock().front());
  Value *Frame = B.CreateAlloca(ArrayType::get(B.getPtrTy(), abi::FrameWords));
  BasicBlock *Head = Call.getParent(), *Tail = SplitBlock(Head, &Call);
  Head->getTerminator()->eraseFromParent();
  auto NewBlock = [&](const char *Name) {
    return BasicBlock::Create(F.getContext(), Name, &F, Tail);
  };
  BasicBlock *Next = NewBlock("tx.next"), *Leave = NewBlock("tx.leave");
  auto CallBody = [&](Function &Body, bool Runs) {
    SmallVector<Value *> Arguments(Call.args());
    Arguments[0] = B.getInt32(Runs);
    return B.CreateCall(&Body, Arguments);
  };

  B.SetInsertPoint(Head);
  B.SetCurrentDebugLocation(Call.getDebugLoc());
  Value *Thread = callRuntime(B, "thread");
  Value *First = callRuntime(
      B, "enter",
      {Thread, Frame, S.State, B.CreateStackSave(), B.getInt32(InPlainCode)});
  B.CreateBr(Next);

  B.SetInsertPoint(Leave);
  PHINode *Way = B.CreatePHI(B.getInt32Ty(), 2);
  auto Threw = [&](Value *Of) {
    return S.Info.CanThrow
               ? B.CreateICmpUGE(Of, B.getInt32(S.Info.FirstExceptionExit))
               : B.getFalse();
  };
  Value *Later = callRuntime(B, "leave", {Thread, Frame, Threw(Way)});
  B.CreateBr(Next);

  B.SetInsertPoint(Next);
  PHINode *Step = B.CreatePHI(B.getInt32Ty(), 2),
          *LastWay = B.CreatePHI(B.getInt32Ty(), 2);
  Step->addIncoming(First, Head);
  Step->addIncoming(Later, Leave);
  LastWay->addIncoming(B.getInt32(0), Head);
  LastWay->addIncoming(Way, Leave);
  SwitchInst *Dispatch = B.CreateSwitch(Step, Tail);
  PHINode *Result = PHINode::Create(B.getInt32Ty(), 2, "", Tail->begin());
  Result->addIncoming(LastWay, Next);
  auto AddStep = [&](abi::Step Which, const char *Name) {
    B.SetInsertPoint(NewBlock(Name));
    Dispatch->addCase(B.getInt32(Which), B.GetInsertBlock());
  };

  AddStep(abi::RunInstrumented, "tx.instrumented");
  CallInst *Instrumented = CallBody(S.Instrumented, true);
  // Its locals must lie below the stack pointer that enter() was given.
  Instrumented->setIsNoInline();
  Way->addIncoming(Instrumented, B.GetInsertBlock());
  B.CreateBr(Leave);
  if (InPlainCode) {
    AddStep(abi::RunPlain, "tx.plain");
    Way->addIncoming(CallBody(S.Plain, true), B.GetInsertBlock());
    B.CreateBr(Leave);
  }

  // Told not to run, the body goes straight to its end, with the old locals.
  AddStep(abi::Cancelled, "tx.cancelled");
  BasicBlock *Skip = NewBlock("tx.skip");
  Result->addIncoming(LastWay, B.GetInsertBlock());
  B.CreateCondBr(Threw(LastWay), Tail, Skip);
  B.SetInsertPoint(Skip);
  if (S.Info.Flags & (abi::HasCancel | abi::Outer)) {
    Result->addIncoming(CallBody(InPlainCode ? S.Plain : S.Instrumented, false),
                        Skip);
    B.CreateBr(Tail);
  } else {
    callRuntime(B, "cancel", {B.getInt32(1)});
    B.CreateUnreachable();
  }
  Call.replaceAllUsesWith(Result);
  Call.eraseFromParent();
}

static unsigned analysedFlags(const Effects &Does,
                              const ExpansionPolicy &Policy) {
  bool MayUseAtomics = !Does.Unsafe.empty() || Does.CallsIndirectly;
  return (Does.RollsBack ? abi::ReachesRollback : 0) |
         (Does.CallsUnknown ? abi::ReachesUnknown : 0) |
         (Does.Changes ? 0 : abi::ReadOnly) |
         (Policy.OnlyAtomicBlocksInHardware && MayUseAtomics
              ? abi::NotInHardware
              : 0);
}

static void remark(CallInst &Call, unsigned Flags, const Effects &Does,
                   bool HasHardware) {
  bool Logs = Flags & (abi::Cancellable | abi::ReachesRollback);
  OptimizationRemarkEmitter(Call.getFunction()).emit([&] {
    OptimizationRemark Remark("tmlower", "Block", &Call);
    Remark << (Flags & abi::Synchronized ? "synchronized" : "atomic")
           << " block runs "
           << (HasHardware && !(Flags & abi::NotInHardware) ? "in hardware, "
                                                            : "")
           << (Logs ? "with an undo log under the lock"
                    : "uninstrumented under the lock")
           << (!Logs && (Flags & abi::ReadOnly) ? " or beside other readers"
                                                : "")
           << ", or speculatively with " << ore::NV("Reads", Does.Reads)
           << " read and " << ore::NV("Writes", Does.Writes)
           << " write barriers";
    if (!Does.Unsafe.empty())
      Remark << "; it goes irrevocable at " << Does.Unsafe;
    else if (Does.CallsUnknown)
      Remark << "; it goes irrevocable if a callee has no clone";
    return Remark;
  });
}

void tmlower::expandBlocks(const Blocks &Bodies, Cloner &Clones,
                           const ExpansionPolicy &Policy) {
  for (auto [Plain, Info] : Bodies) {
    Module &M = *Plain->getParent();
    Function *Instrumented = Clones.cloneOf(*Plain);
    Effects Does = Clones.totalEffects(*Instrumented);
    Info.Flags |= analysedFlags(Does, Policy);
    Type *Word = M.getDataLayout().getIntPtrType(M.getContext());
    SmallVector<Constant *> Fields(abi::SiteWords, ConstantInt::get(Word, 0));
    Fields[0] = ConstantInt::get(Word, Info.Flags);
    Constant *Initial =
        ConstantArray::get(ArrayType::get(Word, abi::SiteWords), Fields);
    Site S{*Plain, *Instrumented, Info,
           new GlobalVariable(M, Initial->getType(), false,
                              GlobalValue::PrivateLinkage, Initial,
                              "tmlower.site")};
    // Keeps the flags off the cache lines of the program's own data.
    S.State->setAlignment(Align(64));
    S.State->setSection(".data.tmlower");

    // Any other nested block is simply part of the one around it.
    bool NeedsFrame = (Info.Flags & abi::Cancellable) || Info.CanThrow;
    SmallVector<User *> PlainCalls(Plain->users()),
        NestedCalls(Instrumented->users());
    for (User *Call : NestedCalls)
      if (NeedsFrame)
        expand(*cast<CallInst>(Call), S, false);
    for (User *Each : PlainCalls) {
      auto &Call = *cast<CallInst>(Each);
      // Copies that were only inlined are never instrumented, and never run.
      if (Call.getFunction()->getName().starts_with(marker::ClonePrefix))
        continue;
      remark(Call, Info.Flags, Does, Policy.HasHardware);
      expand(Call, S, true);
    }
  }
}
