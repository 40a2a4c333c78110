#include "passes/instrument/Instrument.h"

#include "compat/Llvm.h"
#include "passes/Markers.h"
#include "passes/Positions.h"
#include "passes/instrument/LibraryCalls.h"
#include "passes/instrument/ThrownTypes.h"
#include "passes/library/VariadicLists.h"
#include "passes/safety/Hazards.h"

#include "llvm/Analysis/ValueTracking.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/Transforms/Utils/BasicBlockUtils.h"
#include "llvm/Transforms/Utils/Local.h"

using namespace tmlower;
using namespace llvm;

/// Drops every promise about behaviour: a clone may return early, and it logs.
static AttributeList callingConventionOnly(LLVMContext &Context,
                                           AttributeList Old,
                                           bool IsDefinition) {
  AttributeList New;
  for (unsigned Index : Old.indexes())
    for (Attribute Each : Old.getAttributes(Index)) {
      bool Keep =
          Each.isStringAttribute()
              ? IsDefinition || Each.getKindAsString().starts_with("aarch64_")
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
                                  Attribute::StackAlignment,
                                  Attribute::SwiftSelf, Attribute::SwiftAsync,
                                  Attribute::SwiftError},
                                 Each.getKindAsEnum()) ||
                    (Each.hasAttribute(Attribute::Alignment) &&
                     Old.hasAttributeAtIndex(Index, Attribute::ByVal));
      if (Keep)
        New = New.addAttributeAtIndex(Context, Index, Each);
    }
  return New;
}

/// The function returns after \p Call with no further effect.
static bool isLastStep(const CallInst &Call) {
  const Instruction *Next = compat::nextStep(Call);
  if (const auto *Jump = dyn_cast<BranchInst>(Next);
      Jump && Jump->isUnconditional())
    Next = &*Jump->getSuccessor(0)->getFirstNonPHIOrDbg();
  return isa<ReturnInst>(Next);
}

namespace {
class Instrumenter {
public:
  Instrumenter(Function &F, Cloner &Clones)
      : F(F), M(*F.getParent()), Clones(Clones), Calls(Clones.Calls) {}

  Effects run() {
    exposeListAccesses(F);
    SmallVector<std::pair<Instruction *, const char *>> Hazards;
    SmallVector<CallBase *> Made;
    SmallVector<Instruction *> Unwinding;
    for (Instruction &I : instructions(F)) {
      if (const char *Hazard = hazardOf(I))
        Hazards.emplace_back(&I, Hazard);
      else if (isOrdinaryCall(I))
        Made.push_back(cast<CallBase>(&I));
      else if (isa<LandingPadInst, ResumeInst>(I))
        Unwinding.push_back(&I);
    }
    Emit.emplace(F, Calls, Result, Clones.MakesSpares);
    F.setAttributes(
        callingConventionOnly(F.getContext(), F.getAttributes(), true));
    Emit->emitAll();
    for (auto [I, Hazard] : Hazards)
      goIrrevocable(*I, Hazard);
    for (Instruction *Each : Unwinding)
      trackException(*Each);
    for (CallBase *Call : Made)
      rewrite(*Call);
    if (Clones.MakesSpares) {
      for (Instruction &I : make_early_inc_range(reverse(F.getEntryBlock())))
        if (isInstructionTriviallyDead(&I))
          I.eraseFromParent();
      compileQuickly(F);
    }
    return Result;
  }

private:
  void goIrrevocable(Instruction &Before, const std::string &What) {
    Emit->callChecked(
        &Before, "become_irrevocable",
        {runtimeText(M, What + " at " + fileAndLine(positionOf(Before)) +
                            ", in '" + sourceName(F) + "'")});
    Result.Changes = Result.MayUseAtomics = true;
    if (Result.Unsafe.empty())
      Result.Unsafe = What;
  }

  /// A destructor may abandon the attempt while an exception is in flight.
  void trackException(Instruction &Step) {
    bool Lands = isa<LandingPadInst>(Step);
    Instruction *Before = Lands ? Step.getNextNode() : &Step;
    Value *Exception = IRBuilder<>(Before).CreateExtractValue(
        Lands ? &Step : Step.getOperand(0), 0);
    Emit->call(Before, Lands ? "exception_landed" : "exception_resumed",
               {Exception});
  }

  void redirect(CallBase &Call, Value *Target) {
    Call.setCalledOperand(Target);
    Call.setAttributes(
        callingConventionOnly(F.getContext(), Call.getAttributes(), false));
    Call.dropUnknownNonDebugMetadata();
    // The caller checks anyway, and deep recursion may rely on the tail call. A
    // block's body would seem to have reached an exit.
    auto *Plain = dyn_cast<CallInst>(&Call);
    if (Plain && (Plain->isMustTailCall() ||
                  (isLastStep(*Plain) && !F.hasFnAttribute(BodyAttribute))))
      return;
    Emit->returnIfUnwinding(Barriers::pointAfter(Call));
  }

  void rewrite(CallBase &Call) {
    Callee Found = Calls.classify(Call);
    Result.Changes |= Calls.mayChange(Found);
    switch (Found.What) {
    case Callee::Cloned:
      return callClone(Call, *Found.Target);
    case Callee::StandIn:
      return callStandIn(Call, Found);
    case Callee::Library:
      logResult(Call);
      dropMustTail(Call);
      return instrumentLibraryCall(Call, *Found.Entry, *Emit);
    case Callee::Pure:
      return callPure(Call, Found.Target);
    case Callee::Outside:
      Result.MayUseAtomics = true;
      Emit->callChecked(&Call, "enter_library");
      return;
    case Callee::External:
      return callExternal(Call, *Found.Target);
    case Callee::Replaceable:
      mayCall(*Found.Target);
      return callThrough(Call, Call.getCalledOperand());
    case Callee::Resolved:
      for (Function *Version : versionsOf(*Found.Target))
        mayCall(*Version);
      return callThrough(Call, IRBuilder<>(&Call).CreateCall(Found.Target));
    case Callee::Indirect:
      Clones.IndirectTypes.insert(Call.getFunctionType());
      return callThrough(Call, Call.getCalledOperand());
    case Callee::Unsafe:
      Result.MayJump = true;
      return goIrrevocable(
          Call, "a call of '" +
                    sourceName(*cast<GlobalValue>(
                        Call.getCalledOperand()->stripPointerCasts())) +
                    "'");
    }
  }

  static void dropMustTail(CallBase &Call) {
    if (auto *Plain = dyn_cast<CallInst>(&Call))
      Plain->setTailCallKind(CallInst::TCK_None);
  }

  void callClone(CallBase &Call, Function &Original) {
    Function *Clone = Clones.cloneOf(Original);
    Result.Callees.insert(Clone);
    if (Call.getCallingConv() != Clone->getCallingConv())
      dropMustTail(Call);
    Call.setCallingConv(Clone->getCallingConv());
    redirect(Call, Clone);
  }

  void callStandIn(CallBase &Call, const Callee &Found) {
    Result.NeedsLog |=
        undoesOuterBlock(Call) || Call.hasFnAttr(marker::MayAwaitBlock);
    Result.DestroysShared |= Found.Entry->Name == "__tmlower_count_destroy";
    if (Found.Entry->Name == "__cxa_throw" && Call.arg_size() == 3)
      describeThrow(Call, Clones, *Emit, Result);
    redirect(Call, Found.Target);
  }

  /// Plain code writes a large result straight to its destination.
  void logResult(CallBase &Call) {
    for (unsigned Index = 0; Index < Call.arg_size(); ++Index)
      if (Type *Returned = Call.getParamStructRetType(Index);
          Returned &&
          !isa<AllocaInst>(getUnderlyingObject(Call.getArgOperand(Index)))) {
        Result.Changes = true;
        Emit->callChecked(&Call, "will_write",
                          {Call.getArgOperand(Index), Emit->sizeOf(Returned)});
      }
  }

  void callPure(CallBase &Call, Function *Target) {
    PlainEffects Does = Calls.effectsOf(Target);
    Result.NeedsLog |=
        Call.getFnAttr(marker::CalledAsItIs).getValueAsString() ==
        marker::Wraps;
    Result.MayUseAtomics |= Does.UsesAtomics || Does.IsOpen;
    Result.MayJump |= Does.RunsUnknown;
    Result.CallsPure |= Does.IsOpen || Does.TouchesMemory;
    // A conflict cannot unwind through plain code, or past an exception.
    if (Does.mayRunBlock())
      Emit->callChecked(&Call, "enter_pure");
    else if (Does.TouchesMemory)
      Emit->callChecked(&Call, "need_writes_in_place");
    logResult(Call);
  }

  void mayCall(Function &Candidate) {
    Clones.PointerTargets.insert(&Candidate);
    if (Function *Clone = Clones.cloneForPointer(Candidate))
      Result.Callees.insert(Clone);
  }

  void noteUnknownCall() { Result.CallsUnknown = Result.MayJump = true; }

  void callThrough(CallBase &Call, Value *Pointer) {
    noteUnknownCall();
    Result.MayUseAtomics = true;
    redirect(Call, Emit->callChecked(&Call, "find_clone", {Pointer}));
  }

  /// The weak symbol saves a look-up wherever the linker can find the clone.
  void callExternal(CallBase &Call, Function &Named) {
    noteUnknownCall();
    Result.MayUseAtomics |= !Named.hasFnAttribute(marker::Safe);
    Constant *Linked = linkedCloneOf(Named);
    BasicBlock *Head = Call.getParent();
    Instruction *Missing = SplitBlockAndInsertIfThen(
        IRBuilder<>(&Call).CreateIsNull(Linked), &Call, false);
    Value *LookedUp = Emit->callChecked(Missing, "find_clone", {&Named});
    PHINode *Target = IRBuilder<>(&Call).CreatePHI(Linked->getType(), 2);
    Target->addIncoming(Linked, Head);
    Target->addIncoming(LookedUp, Missing->getParent());
    redirect(Call, Target);
  }

  Function &F;
  Module &M;
  Cloner &Clones;
  Callees &Calls;
  Effects Result;
  std::optional<Barriers> Emit;
};
} // namespace

Effects tmlower::instrument(Function &Clone, Cloner &Clones) {
  return Instrumenter(Clone, Clones).run();
}
