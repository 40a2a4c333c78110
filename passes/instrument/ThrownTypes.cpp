#include "passes/instrument/ThrownTypes.h"

#include "passes/Markers.h"

#include "llvm/Transforms/Utils/ModuleUtils.h"

using namespace tmlower;
using namespace llvm;

/// A function of the runtime's kind, whose parameters are \p Pointers pointers.
static Function *define(Cloner &Clones, const Twine &Name, unsigned Pointers,
                        function_ref<void(IRBuilder<> &, Function &)> Fill) {
  Module &M = Clones.Runtime.M;
  if (Function *Known = M.getFunction(Name.str()))
    return Known;
  IRBuilder<> B(M.getContext());
  Function *Made = Clones.Runtime.createFunction(
      FunctionType::get(B.getVoidTy(),
                        SmallVector<Type *>(Pointers, B.getPtrTy()), false),
      Name);
  B.SetInsertPoint(BasicBlock::Create(M.getContext(), "", Made));
  Fill(B, *Made);
  B.CreateRetVoid();
  return Made;
}

/// The runtime cannot know where a target passes the address of a result.
static Function *copierThrough(Function &Returning, Cloner &Clones) {
  return define(
      Clones, Returning.getName() + ".into", 2,
      [&](IRBuilder<> &B, Function &Own) {
        B.CreateCall(&Returning, {Own.getArg(0), Own.getArg(1)})
            ->setAttributes(
                Returning.getAttributes().removeFnAttributes(B.getContext()));
      });
}

static bool outlivesRollback(Function *Destructor, Function *Copier,
                             StringRef Type, Callees &Calls) {
  if (Copier)
    return !Copier->hasStructRetAttr();
  return !Destructor || Calls.classify(*Destructor).Entry ||
         Type.starts_with("_ZTISt12tx_exceptionI");
}

void tmlower::describeThrow(CallBase &Throw, Cloner &Clones, Barriers &Emit,
                            Effects &Result) {
  Module &M = *Throw.getModule();
  auto *Type = dyn_cast<Constant>(Throw.getArgOperand(1));
  Value *Given = Throw.getArgOperand(2);
  Function *Plain = destructorOfThrown(Throw);
  if (!Type || (!Plain && !isa<ConstantPointerNull>(Given)))
    return;
  auto CloneOf = [&](Function *F, bool ByCaller) -> Constant * {
    if (!F)
      return ConstantPointerNull::get(PointerType::getUnqual(M.getContext()));
    Function *Clone = ByCaller ? Clones.cloneOfCaller(*F) : Clones.cloneOf(*F);
    Result.Callees.insert(Clone);
    return Clone;
  };
  Constant *Destroy = CloneOf(Plain, true);
  // This destructor tells the runtime of the exception's death, and lets it
  // choose between the real destructor and its clone.
  Function *WhenDead = define(Clones, "__tmlower_destroy." + Given->getName(),
                              1, [&](IRBuilder<> &B, Function &Own) {
                                callRuntime(B, "destroy_exception",
                                            {Own.getArg(0), Given, Destroy});
                              });
  Throw.setArgOperand(2, WhenDead);

  Function *Returning =
      M.getFunction((marker::CopyPrefix + Type->getName()).str());
  if (outlivesRollback(Plain, Returning, Type->getName(), Clones.Calls))
    return;
  Function *Copier = Returning ? copierThrough(*Returning, Clones) : nullptr;
  Constant *Copy = CloneOf(Copier, false);
  Constant *Fields = ConstantStruct::getAnon(
      {Type, WhenDead, Destroy, Copier ? Copier : Copy, Copy});
  Emit.call(&Throw, "describe_exception",
            {Throw.getArgOperand(0),
             M.getOrInsertGlobal(("tmlower.thrown." + Type->getName()).str(),
                                 Fields->getType(), [&] {
                                   return new GlobalVariable(
                                       M, Fields->getType(), true,
                                       GlobalValue::PrivateLinkage, Fields,
                                       "tmlower.thrown." + Type->getName());
                                 })});
}

void tmlower::releaseCopyFunctions(Module &M) {
  removeFromUsedLists(M, [](Constant *Each) {
    return Each->getName().starts_with(marker::CopyPrefix);
  });
}
