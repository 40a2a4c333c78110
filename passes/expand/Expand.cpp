#include "passes/expand/Expand.h"

#include "passes/Markers.h"
#include "passes/Positions.h"
#include "passes/expand/Debugging.h"
#include "passes/link/Runtime.h"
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
  bool MayJump;
};
} // namespace

/// Gives \p Call a frame to itself, on the real stack and below any setjmp of
/// its caller. The C library tells by address which cleanup records a jump
/// leaves.
static CallInst &moveToOwnFunction(CallInst &Call) {
  Function &Body = *Call.getCalledFunction();
  Function *Own =
      Function::Create(Body.getFunctionType(), GlobalValue::InternalLinkage,
                       Body.getName() + ".watched", Body.getParent());
  Own->addFnAttrs(
      AttrBuilder(Body.getContext(), Body.getAttributes().getFnAttrs()));
  for (auto Kind : {Attribute::SanitizeAddress, Attribute::SanitizeHWAddress,
                    Attribute::SafeStack})
    Own->removeFnAttr(Kind);
  Own->addFnAttr(Attribute::NoInline);
  Call.setCalledFunction(Own);
  IRBuilder<> B(BasicBlock::Create(Body.getContext(), "", Own));
  CallInst *Moved = B.CreateCall(
      &Body, SmallVector<Value *>(make_pointer_range(Own->args())));
  B.CreateRet(Moved);
  return *Moved;
}

/// step = enter(); do { way = body(); step = leave(); } while (step says to
/// run)
static void expand(CallInst &Given, const Site &S, bool InPlainCode) {
  bool SharesFrame = !S.MayJump || isDebugged(*Given.getFunction());
  CallInst &Call = SharesFrame ? Given : moveToOwnFunction(Given);
  Function &F = *Call.getFunction();
  IRBuilder<> B(&F.getEntryBlock().front());
  Value *Frame = B.CreateAlloca(ArrayType::get(B.getPtrTy(), abi::FrameWords));
  Value *OldStack = nullptr;
  // The record must then lie below what a setjmp has saved, but above the stack
  // pointer, or unwinding would run its handler before the landing pads.
  if (S.MayJump && SharesFrame) {
    // In the entry block it would be part of the fixed frame.
    SplitBlock(Call.getParent(), &Call);
    B.SetInsertPoint(&Call);
    OldStack = B.CreateStackSave();
  }
  Value *JumpRecord =
      S.MayJump
          ? B.CreateAlloca(B.getPtrTy(),
                           B.getInt32(abi::JumpRecordWords + bool(OldStack)))
          : nullptr;
  if (OldStack)
    JumpRecord = B.CreateConstGEP1_32(B.getPtrTy(), JumpRecord, 1);
  BasicBlock *Head = Call.getParent(), *Tail = SplitBlock(Head, &Call);
  Head->getTerminator()->eraseFromParent();
  auto NewBlock = [&](const char *Name) {
    return BasicBlock::Create(F.getContext(), Name, &F, Tail);
  };
  BasicBlock *Next = NewBlock("tx.next"), *Leave = NewBlock("tx.leave");
  auto CallBody = [&](Function &Body, bool Runs) {
    SmallVector<Value *> Arguments(Call.args());
    Arguments[0] = B.getInt32(Runs);
    CallInst *Made = B.CreateCall(&Body, Arguments);
    // Unwinding runs the record's handler on reaching its frame, so no landing
    // pad may lie in that.
    if (JumpRecord)
      Made->setIsNoInline();
    return Made;
  };

  B.SetInsertPoint(Head);
  B.SetCurrentDebugLocation(Call.getDebugLoc());
  if (JumpRecord)
    Frame = callRuntime(B, "watch_jumps", {JumpRecord, Frame});
  Value *First = callRuntime(
      B, "enter",
      {Frame, S.State, B.CreateStackSave(), B.getInt32(InPlainCode)});
  B.CreateBr(Next);

  B.SetInsertPoint(Leave);
  PHINode *Way = B.CreatePHI(B.getInt32Ty(), 2);
  auto Threw = [&](Value *Of) {
    return S.Info.CanThrow
               ? B.CreateICmpUGE(Of, B.getInt32(S.Info.FirstExceptionExit))
               : B.getFalse();
  };
  Value *Later = callRuntime(B, "leave", {Frame, Threw(Way)});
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
  // The clone's locals must lie below the stack pointer that enter() was given.
  Instrumented->setIsNoInline();
  Instrumented->addFnAttr(
      Attribute::get(F.getContext(), marker::BeginsAttempt));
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
    callRuntime(B, "cancel",
                {B.getInt32(1),
                 runtimeText(*F.getParent(), fileAndLine(S.Info.Where))});
    B.CreateUnreachable();
  }
  B.SetInsertPoint(&Call);
  if (JumpRecord)
    callRuntime(B, "stop_watching_jumps", JumpRecord);
  if (OldStack)
    B.CreateStackRestore(OldStack);
  Call.replaceAllUsesWith(Result);
  Call.eraseFromParent();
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
           << (Logs                          ? "with an undo log under the lock"
               : Flags & abi::DestroysShared ? "instrumented under the lock"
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

/// An inlined callee may have left the address of a label among the users.
static SmallVector<CallInst *> callsOf(Function &Body) {
  SmallVector<CallInst *> Calls;
  for (User *Each : Body.users())
    if (auto *Call = dyn_cast<CallInst>(Each))
      Calls.push_back(Call);
  return Calls;
}

void tmlower::expandBlocks(const Blocks &Bodies, Cloner &Clones,
                           const ExpansionPolicy &Policy) {
  for (auto [Plain, Info] : Bodies) {
    Module &M = *Plain->getParent();
    Function *Instrumented = Clones.cloneOf(*Plain);
    Effects Does = Clones.totalEffects(Instrumented);
    Info.Flags = flagsOfBlock(*Plain, Does, Clones, Policy);
    Type *Word = M.getDataLayout().getIntPtrType(M.getContext());
    static_assert(abi::SiteWords == 3);
    Constant *Initial = ConstantStruct::getAnon(
        {ConstantInt::get(Word, Info.Flags), ConstantInt::get(Word, 0),
         runtimeText(M, fileAndLine(Info.Where))});
    Site S{*Plain, *Instrumented, Info,
           new GlobalVariable(M, Initial->getType(), false,
                              GlobalValue::PrivateLinkage, Initial,
                              "tmlower.site"),
           Does.MayJump};
    // Keeps the flags off the cache lines of the program's own data.
    S.State->setAlignment(Align(64));
    S.State->setSection(".data.tmlower");

    // Any other nested block is simply part of the one around it.
    bool NeedsFrame = (Info.Flags & abi::Cancellable) || Info.CanThrow;
    SmallVector<CallInst *> PlainCalls = callsOf(*Plain);
    if (NeedsFrame)
      for (CallInst *Call : callsOf(*Instrumented))
        expand(*Call, S, false);
    for (CallInst *Each : PlainCalls) {
      CallInst &Call = *Each;
      // Copies that were only inlined are never instrumented, and never run.
      if (Call.getFunction()->getName().starts_with(marker::ClonePrefix))
        continue;
      remark(Call, Info.Flags, Does, Policy.HasHardware);
      expand(Call, S, true);
    }
  }
}
