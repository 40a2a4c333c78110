#include "passes/instrument/LibraryCalls.h"

#include "passes/library/LibraryArguments.h"
#include "passes/library/VariadicLists.h"
#include "passes/link/Runtime.h"

#include "llvm/Analysis/ValueTracking.h"
#include "llvm/Transforms/Utils/BasicBlockUtils.h"
#include "llvm/Transforms/Utils/Local.h"

using namespace tmlower;
using namespace llvm;

namespace {
class LibraryCall {
public:
  LibraryCall(CallBase &Call, const LibraryFunction &Entry, Barriers &Emit)
      : Call(Call), M(*Call.getModule()), Entry(Entry), Emit(Emit), B(&Call),
        Symbol(directCallee(Call)->getName()) {}

  void instrument() {
    if (Entry.What == LibraryFunction::DestroysOwner)
      Emit.callChecked(&Call, "destroy_owner", describeOwner());
    if (Entry.What == LibraryFunction::AssignsOwner)
      assignOwner();
    if (Entry.What >= LibraryFunction::AssignsOwner)
      return removeCall();
    if (Entry.SetsErrno && !Call.doesNotAccessMemory())
      Emit.call(Emit.unlessWritesAreDirect(Call), "save_errno");
    if (Entry.mayAllocate())
      Emit.callChecked(&Call, "enter_library");
    else if (Entry.What != LibraryFunction::Nothing)
      Emit.callChecked(&Call, "need_direct_reads");
    checkFormat();
    logWrites();
    checkRanges();
    if (Entry.What == LibraryFunction::FillsBuffer)
      logBuffer();
    if (Entry.What == LibraryFunction::Scans)
      logScan();
    if (Entry.List)
      Call.setArgOperand(Entry.List, copyOfList(Call));
    adoptResult();
  }

private:
  Value *argument(unsigned Index) const { return libraryArgument(Call, Index); }
  Value *charBytes() { return B.getInt32(Entry.IsWide ? 4 : 1); }

  void checkFormat() {
    if (ConstantDataArraySlice Known;
        Entry.Format && !getConstantDataArrayInfo(argument(Entry.Format), Known,
                                                  Entry.IsWide ? 32 : 8))
      Emit.callChecked(&Call, "check_format",
                       {argument(Entry.Format), B.getInt32(Entry.IsWide),
                        B.getInt32(Entry.What == LibraryFunction::Scans)});
  }

  void logWrites() {
    for (const ArgumentRange &Each : Entry.Writes)
      if (Each.In != ArgumentRange::Nothing &&
          !isa<ConstantPointerNull>(argument(Each.Argument)))
        Emit.callChecked(&Call, "will_write_unless_null",
                         {argument(Each.Argument), bytesOf(Call, Each)});
    if (Entry.SetsSign)
      Emit.callChecked(
          &Call, "will_write",
          {M.getOrInsertGlobal("signgam", B.getInt32Ty()), B.getInt32(4)});
  }

  void checkRanges() {
    Instruction *After = nullptr;
    for (const ArgumentRange &Each : Entry.Ranges)
      if (Each.In != ArgumentRange::Nothing) {
        Value *Range[] = {argument(Each.Argument), bytesOf(Call, Each)};
        Emit.callChecked(&Call, "will_read", Range);
        After = After ? After : Barriers::pointAfter(Call);
        Emit.callChecked(After, "did_read", Range);
      }
  }

  /// The callee consumes a list, which an attempt that is repeated needs again.
  Value *copyOfList(Instruction &Before) {
    Type *List = variadicListType(*Call.getFunction());
    Value *Given = argument(Entry.List);
    if (List->getArrayNumElements() == M.getDataLayout().getPointerSize() ||
        !Given->getType()->isPointerTy())
      return Given;
    Value *Copy = Emit.temporary(List, Align(8));
    IRBuilder<>(&Before).CreateMemCpy(Copy, Align(8), Given, {},
                                      List->getArrayNumElements());
    return Copy;
  }

  /// Emits a call with no buffer, which says how much will be written.
  CallInst *measure(Instruction &Before) {
    SmallVector<Value *> Arguments(Call.args());
    AttributeList Given = Call.getAttributes();
    SmallVector<AttributeSet> Passing;
    for (unsigned Index = 0; Index < Arguments.size(); ++Index)
      Passing.push_back(Index ? Given.getParamAttrs(Index) : AttributeSet());
    if (Entry.List)
      Arguments[Entry.List] = copyOfList(Before);
    FunctionCallee Trial(Call.getFunctionType(), Call.getCalledOperand());
    Arguments[0] = Constant::getNullValue(B.getPtrTy());
    if (Entry.Size) {
      Arguments[Entry.Size] =
          Constant::getNullValue(Arguments[Entry.Size]->getType());
    } else {
      Arguments.erase(Arguments.begin() + 1, Arguments.begin() + Entry.Format);
      Passing.erase(Passing.begin() + 1, Passing.begin() + Entry.Format);
      Arguments.insert(Arguments.begin() + 1,
                       ConstantInt::get(B.getIntPtrTy(M.getDataLayout()), 0));
      Passing.insert(Passing.begin() + 1, AttributeSet());
      SmallVector<Type *> Fixed(
          map_range(ArrayRef(Arguments).take_front(Entry.List ? 4 : 3),
                    std::mem_fn(&Value::getType)));
      std::string Name = Entry.List ? "vsnprintf" : "snprintf";
      Trial = M.getOrInsertFunction(
          Symbol.contains("ieee128") ? "__" + Name + "ieee128" : Name,
          FunctionType::get(Call.getType(), Fixed, !Entry.List));
    }
    CallInst *Made = IRBuilder<>(&Before).CreateCall(Trial, Arguments);
    Made->setAttributes(AttributeList::get(M.getContext(), Given.getFnAttrs(),
                                           Given.getRetAttrs(), Passing));
    return Made;
  }

  /// The size that is given may be far more than the buffer has.
  void logBuffer() {
    Instruction *Logged = Emit.unlessWritesAreDirect(Call);
    Type *Word = B.getIntPtrTy(M.getDataLayout());
    Value *Length = measure(*Logged);
    Emit.callChecked(
        Logged, "will_fill",
        {argument(0),
         Entry.Size ? argument(Entry.Size) : Constant::getAllOnesValue(Word),
         IRBuilder<>(Logged).CreateSExtOrTrunc(Length, Word), charBytes()});
  }

  void logScan() {
    Instruction *Logged = Emit.unlessWritesAreDirect(Call);
    SmallVector<Value *> Facts{argument(0), argument(Entry.Format),
                               B.getInt32(Entry.IsWide),
                               B.getInt32(longDoubleBytes(M))};
    if (Entry.List) {
      Facts.push_back(copyOfList(*Logged));
      Emit.callChecked(Logged, "will_scan_list", Facts);
      return;
    }
    unsigned Count = Call.arg_size() - Entry.Format - 1;
    Value *Targets = Emit.temporary(ArrayType::get(B.getPtrTy(), Count));
    IRBuilder<> Here(Logged);
    for (auto [Index, Each] :
         enumerate(drop_begin(Call.args(), Entry.Format + 1)))
      Here.CreateStore(Each->getType()->isPointerTy()
                           ? Each.get()
                           : Constant::getNullValue(B.getPtrTy()),
                       Here.CreateConstGEP1_32(B.getPtrTy(), Targets, Index));
    Facts.append({Targets, B.getInt32(Count)});
    Emit.callChecked(Logged, "will_scan", Facts);
  }

  /// Has a rollback give back what the callee has acquired for its caller.
  void adoptResult() {
    if (Entry.What == LibraryFunction::AllocatesText)
      Emit.call(Barriers::pointAfter(Call), "text_allocated",
                {argument(0), &Call});
    if (Entry.What == LibraryFunction::MakesString)
      Emit.call(
          Barriers::pointAfter(Call), "string_made",
          {Call.getArgOperand(0), B.getInt32(isOfLibcxx(Symbol)), charBytes()});
    if (Entry.What != LibraryFunction::ConstructsOwner)
      return;
    // A move would change its source, and take a handle that a rollback gives
    // back.
    if (StringRef Name = Symbol; Name.consume_back("OS_"))
      Call.setCalledFunction(
          M.getOrInsertFunction((Name + "RKS_").str(), Call.getFunctionType()));
    Emit.call(Barriers::pointAfter(Call), "owner_constructed", describeOwner());
  }

  /// libc++ keeps the classes with messages outside its own namespace.
  bool isOwnerInLibcxx() const { return !Entry.Handle && isOfLibcxx(Symbol); }

  Value *memberOfOwner(StringRef End, ArrayRef<Type *> Parameters) {
    return M
        .getOrInsertFunction(
            memberSymbol("_ZN", Entry.Owner, End, isOwnerInLibcxx()),
            FunctionType::get(B.getVoidTy(), Parameters, false))
        .getCallee();
  }

  SmallVector<Value *> describeOwner() {
    return {argument(0), memberOfOwner("D1Ev", B.getPtrTy()),
            B.getInt32(Entry.Handle)};
  }

  void assignOwner() {
    SmallVector<Value *> Facts = describeOwner();
    Facts.append(
        {argument(1), memberOfOwner(isOwnerInLibcxx() ? "C1ERKS0_" : "C1ERKS_",
                                    {B.getPtrTy(), B.getPtrTy()})});
    Emit.callChecked(&Call, "assign_owner", Facts);
  }

  void removeCall() {
    if (Symbol.ends_with("D0Ev"))
      IRBuilder<>(&Call).CreateCall(
          M.getFunction(DirectPrefix + std::string("_ZdlPv")), argument(0));
    // An assignment returns its object, and so do destructors in some ABIs.
    if (!Call.use_empty())
      Call.replaceAllUsesWith(argument(0));
    (isa<InvokeInst>(Call) ? changeToCall(cast<InvokeInst>(&Call)) : &Call)
        ->eraseFromParent();
  }

  CallBase &Call;
  Module &M;
  const LibraryFunction &Entry;
  Barriers &Emit;
  /// Only for types and constants, since the call's basic block is split.
  IRBuilder<> B;
  StringRef Symbol;
};
} // namespace

void tmlower::instrumentLibraryCall(CallBase &Call,
                                    const LibraryFunction &Entry,
                                    Barriers &Emit) {
  LibraryCall(Call, Entry, Emit).instrument();
}
