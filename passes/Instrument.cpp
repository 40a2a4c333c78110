#include "passes/Instrument.h"

#include "passes/Barriers.h"
#include "passes/Markers.h"
#include "passes/Runtime.h"
#include "runtime/Abi.h"

#include "llvm/Analysis/ValueTracking.h"
#include "llvm/Demangle/Demangle.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/Transforms/Utils/BasicBlockUtils.h"

using namespace tmlower;
using namespace llvm;

Function *tmlower::directCallee(const CallBase &Call) {
  Value *Target = Call.getCalledOperand()->stripPointerCasts();
  if (auto *Alias = dyn_cast<GlobalAlias>(Target);
      Alias && !Alias->isInterposable())
    Target = Alias->getAliaseeObject();
  return dyn_cast_or_null<Function>(Target);
}

/// Drops every promise about behaviour: a clone may return early, and it logs.
static AttributeList callingConventionOnly(LLVMContext &Context,
                                           AttributeList Old,
                                           bool IsDefinition) {
  AttributeList New;
  for (unsigned Index : Old.indexes())
    for (Attribute Each : Old.getAttributes(Index)) {
      bool Keep =
          Each.isStringAttribute() ? IsDefinition
          : Index == AttributeList::FunctionIndex
              ? !is_contained({Attribute::Memory, Attribute::NoReturn,
                               Attribute::WillReturn, Attribute::NoSync,
                               Attribute::NoFree, Attribute::Speculatable,
                               Attribute::AllocSize, Attribute::AllocKind,
                               Attribute::Builtin, Attribute::NoCallback,
                               Attribute::NoRecurse},
                              Each.getKindAsEnum())
              : Each.isTypeAttribute() ||
                    is_contained({Attribute::SExt, Attribute::ZExt,
                                  Attribute::InReg, Attribute::Nest,
                                  Attribute::StackAlignment},
                                 Each.getKindAsEnum()) ||
                    (Each.hasAttribute(Attribute::Alignment) &&
                     Old.hasAttributeAtIndex(Index, Attribute::ByVal));
      if (Keep)
        New = New.addAttributeAtIndex(Context, Index, Each);
    }
  return New;
}

static bool isHarmless(const IntrinsicInst &Call) {
  return Call.isAssumeLikeIntrinsic() || Call.doesNotAccessMemory() ||
         Call.onlyAccessesInaccessibleMemory() ||
         isa<InstrProfInstBase>(Call) ||
         is_contained({Intrinsic::stacksave, Intrinsic::stackrestore,
                       Intrinsic::trap, Intrinsic::debugtrap,
                       Intrinsic::ubsantrap, Intrinsic::prefetch,
                       Intrinsic::vastart, Intrinsic::vaend, Intrinsic::vacopy},
                      Call.getIntrinsicID());
}

/// Why an instruction that is no ordinary call cannot be undone, or null.
static const char *hazardOf(const Instruction &I) {
  if (const Value *Pointer = isa<AtomicRMWInst>(I)
                                 ? I.getOperand(0)
                                 : getLoadStorePointerOperand(&I)) {
    const Value *Object = getUnderlyingObject(Pointer);
    // The guard of a static local only says whether to ask the runtime.
    if (Barriers::isToolData(Pointer) ||
        (isa<GlobalVariable>(Object) && Object->getName().starts_with("_ZGV")))
      return nullptr;
  }
  if (I.isAtomic())
    return "an atomic operation";
  if (I.isVolatile())
    return "a volatile access";
  if (const auto *Call = dyn_cast<CallBase>(&I); Call && Call->isInlineAsm())
    return "inline assembly";
  const auto *Builtin = dyn_cast<IntrinsicInst>(&I);
  return Builtin && !isa<MemIntrinsic>(I) && !isHarmless(*Builtin)
             ? "a builtin that touches memory"
             : nullptr;
}

namespace {
class Instrumenter {
public:
  Instrumenter(Function &F, Cloner &Clones)
      : F(F), M(*F.getParent()), Clones(Clones) {}

  Effects run() {
    SmallVector<std::pair<Instruction *, const char *>> Hazards;
    SmallVector<CallBase *> Calls;
    for (Instruction &I : instructions(F)) {
      if (const char *Hazard = hazardOf(I))
        Hazards.emplace_back(&I, Hazard);
      else if (isa<CallBase>(I) && !isa<IntrinsicInst>(I))
        Calls.push_back(cast<CallBase>(&I));
    }
    Emit.emplace(F, Result);
    F.setAttributes(
        callingConventionOnly(F.getContext(), F.getAttributes(), true));
    Emit->emitAll();
    for (auto [I, Hazard] : Hazards)
      goIrrevocable(*I, Hazard);
    for (CallBase *Call : Calls)
      rewrite(*Call);
    return Result;
  }

private:
  void goIrrevocable(Instruction &Before, const std::string &Why) {
    Emit->callChecked(&Before, "become_irrevocable");
    Result.Changes = true;
    if (Result.Unsafe.empty())
      Result.Unsafe = Why;
  }

  void redirect(CallBase &Call, Value *Target) {
    Call.setCalledOperand(Target);
    Call.setAttributes(
        callingConventionOnly(F.getContext(), Call.getAttributes(), false));
    Call.dropUnknownNonDebugMetadata();
    if (auto *Plain = dyn_cast<CallInst>(&Call)) {
      Plain->setTailCallKind(CallInst::TCK_None);
      return Emit->returnIfUnwinding(Call.getNextNode());
    }
    auto &Invoke = cast<InvokeInst>(Call);
    BasicBlock *After = Invoke.getNormalDest();
    BasicBlock *Check = BasicBlock::Create(F.getContext(), "", &F, After);
    After->replacePhiUsesWith(Invoke.getParent(), Check);
    Invoke.setNormalDest(Check);
    Emit->returnIfUnwinding(BranchInst::Create(After, Check));
  }

  void rewrite(CallBase &Call) {
    Function *Named = directCallee(Call);
    if (!Named) {
      Clones.noteIndirectCall(Call.getFunctionType());
      Result.Changes = Result.CallsUnknown = Result.CallsIndirectly = true;
      return redirect(Call, Emit->callChecked(&Call, "find_clone",
                                              {Call.getCalledOperand()}));
    }
    Callee Found = Clones.classify(*Named);
    switch (Found.What) {
    case Callee::Cloned:
      return callClone(Call, *Found.Target);
    case Callee::Replaced:
      noteReplaced(Call, Named->getName());
      return redirect(Call, Found.Target);
    case Callee::External:
      return callExternal(Call, *Named);
    case Callee::Ruled:
      return callByRule(Call, Found.Rule);
    case Callee::Unsafe:
      return goIrrevocable(Call,
                           "a call of '" + demangle(Named->getName()) + "'");
    }
  }

  void callClone(CallBase &Call, Function &Original) {
    Function *Clone = Clones.cloneOf(Original);
    Result.Callees.insert(Clone);
    Call.setCallingConv(Clone->getCallingConv());
    if (const Block *Nested = Clones.blockOf(Original))
      Result.Changes |= bool(Nested->Flags & abi::Cancellable);
    redirect(Call, Clone);
  }

  void noteReplaced(const CallBase &Call, StringRef Name) {
    Result.Changes |= Name != "__cxa_begin_catch" && Name != "__cxa_end_catch";
    Result.RollsBack |= Name == marker::Retry ||
                        Name == "_ITM_abortTransaction" ||
                        (Name == marker::Cancel &&
                         !cast<Constant>(Call.getArgOperand(0))->isZeroValue());
  }

  /// The weak symbol saves a look-up wherever the linker can find the clone.
  void callExternal(CallBase &Call, Function &Named) {
    Result.Changes = Result.CallsUnknown = true;
    Result.CallsIndirectly |= !Named.hasFnAttribute(marker::Safe);
    std::string Name = (marker::ClonePrefix + Named.getName()).str();
    Constant *Linked = M.getNamedValue(Name);
    if (!Linked)
      Linked = Function::Create(Named.getFunctionType(),
                                GlobalValue::ExternalWeakLinkage, Name, M);
    BasicBlock *Head = Call.getParent();
    Instruction *Missing = SplitBlockAndInsertIfThen(
        IRBuilder<>(&Call).CreateIsNull(Linked), &Call, false);
    Value *LookedUp = Emit->callChecked(Missing, "find_clone", {&Named});
    PHINode *Target = IRBuilder<>(&Call).CreatePHI(Linked->getType(), 2);
    Target->addIncoming(Linked, Head);
    Target->addIncoming(LookedUp, Missing->getParent());
    redirect(Call, Target);
  }

  void callByRule(CallBase &Call, LibraryRule Rule) {
    Result.Changes |= Rule.What > LibraryRule::Reads;
    switch (Rule.What) {
    case LibraryRule::Harmless:
      if (directCallee(Call)->getName() == "__cxa_throw")
        wrapDestructor(Call.getArgOperandUse(2));
      return;
    case LibraryRule::Reads:
      Emit->callChecked(&Call, "need_direct_reads");
      return;
    case LibraryRule::RunsAlone:
      Emit->callChecked(&Call, "become_alone");
      return;
    case LibraryRule::WritesBuffer:
      Emit->callChecked(&Call, "need_direct_reads");
      Emit->callChecked(&Call, "will_write",
                        {Call.getArgOperand(Call.hasStructRetAttr()),
                         Rule.SizeArgument
                             ? Call.getArgOperand(Rule.SizeArgument)
                             : IRBuilder<>(&Call).getInt32(
                                   2 * M.getDataLayout().getPointerSize())});
      return;
    case LibraryRule::Destroys:
      return redirect(Call,
                      trampoline(*directCallee(Call), "destroy_library_object",
                                 {directCallee(Call)}));
    }
  }

  /// A destructor that passes its object and \p Extra on to the runtime.
  Function *trampoline(Function &Destructor, StringRef Entry,
                       ArrayRef<Value *> Extra) {
    std::string Name =
        ("__tmlower_" + Entry + "." + Destructor.getName()).str();
    if (Function *Known = M.getFunction(Name))
      return Known;
    Function *Made = Function::createWithDefaultAttr(
        Destructor.getFunctionType(), GlobalValue::InternalLinkage, 0, Name,
        &M);
    IRBuilder<> B(BasicBlock::Create(M.getContext(), "", Made));
    SmallVector<Value *> Arguments{Made->getArg(0)};
    append_range(Arguments, Extra);
    callRuntime(B, Entry, Arguments);
    // Some ABIs have destructors return their object.
    B.CreateRet(Made->getReturnType()->isVoidTy() ? nullptr : Made->getArg(0));
    return Made;
  }

  void wrapDestructor(Use &Operand) {
    auto *Plain = dyn_cast<Function>(Operand->stripPointerCastsAndAliases());
    Callee Found = Plain ? Clones.classify(*Plain) : Callee{Callee::Unsafe};
    if (Found.What == Callee::Cloned)
      Operand.set(trampoline(*Plain, "destroy_exception",
                             {Plain, Clones.cloneOf(*Found.Target)}));
  }

  Function &F;
  Module &M;
  Cloner &Clones;
  Effects Result;
  std::optional<Barriers> Emit;
};
} // namespace

Effects tmlower::instrument(Function &Clone, Cloner &Clones) {
  return Instrumenter(Clone, Clones).run();
}
