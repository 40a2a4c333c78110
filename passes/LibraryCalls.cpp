#include "passes/LibraryCalls.h"

#include "passes/Runtime.h"
#include "passes/VariadicLists.h"

#include "llvm/Analysis/ValueTracking.h"
#include "llvm/Transforms/Utils/BasicBlockUtils.h"
#include "llvm/Transforms/Utils/Local.h"

using namespace tmlower;
using namespace llvm;

static Value *objectOf(CallBase &Call) {
  return Call.getArgOperand(Call.hasStructRetAttr());
}

static void willWriteObject(CallBase &Call, const LibraryFunction &Entry,
                            Barriers &Emit) {
  unsigned Bytes = Entry.Words * Call.getDataLayout().getPointerSize();
  Emit.callChecked(&Call, "will_write",
                   {objectOf(Call), IRBuilder<>(&Call).getInt32(Bytes)});
}

/// The callee consumes the list, which an attempt that is repeated needs again.
static void passCopyOfList(CallBase &Call, unsigned Argument, Barriers &Emit) {
  Type *List = variadicListType(*Call.getFunction());
  if (!Argument ||
      List->getArrayNumElements() == Call.getDataLayout().getPointerSize() ||
      !Call.getArgOperand(Argument)->getType()->isPointerTy())
    return;
  Value *Copy = Emit.temporary(List, Align(8));
  IRBuilder<>(&Call).CreateMemCpy(Copy, Align(8), Call.getArgOperand(Argument),
                                  {}, List->getArrayNumElements());
  Call.setArgOperand(Argument, Copy);
}

/// A first call with no room says how much will be written. The size that is
/// given may be far more than the buffer has.
static void fillBuffer(CallBase &Call, const LibraryFunction &Entry,
                       Barriers &Emit) {
  if (StringRef Known;
      Entry.Format &&
      !getConstantStringInfo(Call.getArgOperand(Entry.Format), Known))
    Emit.callChecked(&Call, "check_format", {Call.getArgOperand(Entry.Format)});
  Instruction *Logged = Emit.unlessWritesAreDirect(Call);
  IRBuilder<> B(Logged);
  SmallVector<Value *> Arguments(Call.args());
  Value *Buffer = Arguments[0], *Size = Arguments[Entry.Size];
  Arguments[Entry.Size] = Constant::getNullValue(Size->getType());
  CallInst *Trial =
      B.CreateCall(Call.getFunctionType(), Call.getCalledOperand(), Arguments);
  Trial->setAttributes(
      Call.getAttributes().removeParamAttributes(B.getContext(), 0));
  passCopyOfList(*Trial, Entry.List, Emit);
  Emit.callChecked(Logged, "will_fill",
                   {Buffer, Size, B.CreateSExtOrTrunc(Trial, Size->getType())});
  passCopyOfList(Call, Entry.List, Emit);
}

static Value *destructorOfMessage(CallBase &Call,
                                  const LibraryFunction &Entry) {
  IRBuilder<> B(&Call);
  return Call.getModule()
      ->getOrInsertFunction(memberSymbol("_ZN", Entry.MessageClass, "D1Ev"),
                            B.getVoidTy(), B.getPtrTy())
      .getCallee();
}

static void constructMessage(CallBase &Call, const LibraryFunction &Entry,
                             Barriers &Emit) {
  // A move would change its source, and take a message that a rollback gives
  // back.
  if (StringRef Name = directCallee(Call)->getName(); Name.consume_back("OS_"))
    Call.setCalledFunction(Call.getModule()->getOrInsertFunction(
        (Name + "RKS_").str(), Call.getFunctionType()));
  Emit.callChecked(&Call, "enter_library");
  willWriteObject(Call, Entry, Emit);
  Emit.call(Barriers::pointAfter(Call), "message_constructed",
            {objectOf(Call), destructorOfMessage(Call, Entry)});
}

static void removeDestructorCall(CallBase &Call) {
  if (directCallee(Call)->getName().ends_with("D0Ev"))
    IRBuilder<>(&Call).CreateCall(
        Call.getModule()->getFunction(DirectPrefix + std::string("_ZdlPv")),
        objectOf(Call));
  // Some ABIs have destructors return their object.
  if (!Call.use_empty())
    Call.replaceAllUsesWith(objectOf(Call));
  (isa<InvokeInst>(Call) ? changeToCall(cast<InvokeInst>(&Call)) : &Call)
      ->eraseFromParent();
}

void tmlower::instrumentLibraryCall(CallBase &Call,
                                    const LibraryFunction &Entry,
                                    Barriers &Emit) {
  if (Entry.SetsErrno && !Call.doesNotAccessMemory())
    Emit.call(Emit.unlessWritesAreDirect(Call), "save_errno");
  switch (Entry.What) {
  case LibraryFunction::Reads:
    Emit.callChecked(&Call, "need_direct_reads");
    return;
  case LibraryFunction::RunsAlone:
    Emit.callChecked(&Call, "enter_library");
    return;
  case LibraryFunction::WritesObject:
    Emit.callChecked(&Call, "need_direct_reads");
    return willWriteObject(Call, Entry, Emit);
  case LibraryFunction::Parses:
    Emit.callChecked(&Call, "need_direct_reads");
    Emit.callChecked(&Call, "will_write_pointer",
                     {Call.getArgOperand(Call.hasStructRetAttr() + 1)});
    return;
  case LibraryFunction::FillsBuffer:
    Emit.callChecked(&Call, "need_direct_reads");
    return fillBuffer(Call, Entry, Emit);
  case LibraryFunction::ConstructsMessage:
    return constructMessage(Call, Entry, Emit);
  case LibraryFunction::DestroysMessage:
    Emit.callChecked(&Call, "destroy_message",
                     {objectOf(Call), destructorOfMessage(Call, Entry)});
    return removeDestructorCall(Call);
  case LibraryFunction::DestroysNothing:
    return removeDestructorCall(Call);
  default:
    return;
  }
}
