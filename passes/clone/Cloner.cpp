#include "passes/clone/Cloner.h"

#include "passes/Markers.h"
#include "passes/expand/StaticGuards.h"
#include "passes/instrument/Instrument.h"

#include "llvm/Analysis/InlineCost.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/Transforms/Utils/Cloning.h"

using namespace tmlower;
using namespace llvm;

/// Wrappers go in before the optimiser can take the wrapped calls for what
/// their names say.
void Cloner::callWrappers(Function &Copy) {
  for (Instruction &I : instructions(Copy)) {
    auto *Call = dyn_cast<CallBase>(&I);
    Function *Named = Call ? directCallee(*Call) : nullptr;
    if (!Named || !Named->hasFnAttribute(marker::WrappedBy))
      continue;
    if (Function *Wrapper = Calls.classify(*Named).Target) {
      Call->setCalledOperand(Wrapper);
      Call->setAttributes(
          Call->getAttributes().removeFnAttributes(Copy.getContext()));
      Call->addFnAttr(Attribute::get(Copy.getContext(), marker::CalledAsItIs,
                                     marker::Wraps));
      Call->addFnAttr(Attribute::NoBuiltin);
    }
  }
}

/// A barrier would take the variable's address, and so keep the optimiser from
/// doing this in plain code too.
static void foldUnwrittenStatics(Function &Copy) {
  for (Instruction &I : make_early_inc_range(instructions(Copy)))
    if (auto *Load = dyn_cast<LoadInst>(&I); Load && Load->isSimple())
      if (auto *Static = dyn_cast<GlobalVariable>(Load->getPointerOperand());
          Static && Static->hasLocalLinkage() && !Static->hasSection() &&
          Static->hasDefinitiveInitializer() &&
          Static->getValueType() == Load->getType() &&
          all_of(Static->users(), IsaPred<LoadInst>)) {
        Load->replaceAllUsesWith(Static->getInitializer());
        Load->eraseFromParent();
      }
}

void Cloner::inlineSmallCallees(Function &Copy, unsigned Depth) {
  constexpr unsigned LargeInstructions = 4000;
  unsigned SmallInstructions = MakesSpares ? 12 : 80;
  SmallVector<CallBase *> Candidates;
  for (Instruction &I : instructions(Copy))
    if (auto *Call = dyn_cast<CallBase>(&I))
      if (Function *F = directCallee(*Call);
          F && !F->isIntrinsic() && !Calls.blockOf(*F))
        Candidates.push_back(Call);
  for (CallBase *Call : Candidates) {
    Callee Found = Calls.classify(*Call);
    if (Found.What != Callee::Cloned)
      continue;
    Function *Small = prepare(*Found.Target, Depth + 1);
    if (!Inlinable.contains(Small) ||
        Small->getInstructionCount() > SmallInstructions ||
        Copy.getInstructionCount() > LargeInstructions || Small->isVarArg() ||
        Small->getFunctionType() != Call->getFunctionType() ||
        Call->isNoInline() || Small->hasFnAttribute(Attribute::NoInline) ||
        !isInlineViable(*Small).isSuccess() ||
        Small->hasFnAttribute(Attribute::StrictFP) !=
            Copy.hasFnAttribute(Attribute::StrictFP) ||
        Small->nullPointerIsDefined() != Copy.nullPointerIsDefined() ||
        (!Found.Entry && Small->getFnAttribute("target-features") !=
                             Copy.getFnAttribute("target-features")) ||
        // The memory would stay until the caller returns.
        any_of(instructions(*Small), [](Instruction &I) {
          return isa<AllocaInst>(I) && !cast<AllocaInst>(I).isStaticAlloca();
        }))
      continue;
    Value *Original = Call->getCalledOperand();
    Call->setCalledOperand(Small);
    InlineFunctionInfo Unused;
    if (!InlineFunction(*Call, Unused).isSuccess())
      Call->setCalledOperand(Original);
  }
}

Function *Cloner::prepare(Function &Original, unsigned Depth) {
  // A chain of calls may be longer than our own stack.
  constexpr unsigned DeepestInlining = 100;
  if (Function *Known = Copies.lookup(&Original))
    return Known;
  // Counters for gcov would keep a dead load alive, where GCC has dropped it
  // first. Programs for its transactions have such loads from bad addresses.
  if (Runtime.M.getNamedMetadata("llvm.gcov") && !Original.hasOptNone())
    Optimiser.removeDeadCode(Original);
  ValueToValueMapTy Unused;
  Function *Copy = Copies[&Original] = CloneFunction(&Original, Unused);
  Copy->setName(marker::ClonePrefix + Original.getName() + ".local");
  Copy->setLinkage(GlobalValue::InternalLinkage);
  Copy->setComdat(nullptr);
  // The runtime tells a clone's locals by their being on the real stack, and
  // its speculative accesses race by design.
  for (auto Kind : {Attribute::SanitizeAddress, Attribute::SanitizeHWAddress,
                    Attribute::SanitizeThread, Attribute::SafeStack})
    Copy->removeFnAttr(Kind);
  markGuardsThatMayAwaitBlocks(*Copy, Calls);
  callWrappers(*Copy);
  if (!Copy->hasOptNone()) {
    foldUnwrittenStatics(*Copy);
    Optimiser.promoteLocals(*Copy);
  }
  Writes.record(Original, *Copy, Calls);
  if (Copy->hasOptNone())
    return Copy;
  if (Depth < DeepestInlining)
    inlineSmallCallees(*Copy, Depth);
  Optimiser.run(*Copy);
  Inlinable.insert(Copy);
  return Copy;
}

Function *Cloner::cloneOf(Function &Original) {
  Function *Clone = prepare(Original, 0);
  Wanted.insert(Clone);
  return Clone;
}

Function *Cloner::cloneForPointer(Function &F) {
  Callee Found = Calls.classify(F);
  if (Found.What == Callee::Cloned || Found.What == Callee::Replaceable)
    return cloneOf(*Found.Target);
  if (Found.What == Callee::Unsafe || Found.What == Callee::External ||
      F.isVarArg())
    return nullptr;
  return cloneOfCaller(F);
}

Function *Cloner::cloneOfCaller(Function &F) {
  Function *&Caller = Callers[&F];
  if (!Caller) {
    Caller =
        Runtime.createFunction(F.getFunctionType(), F.getName() + ".caller");
    AttributeList Passing =
        F.getAttributes().removeFnAttributes(F.getContext());
    Caller->setAttributes(Passing.addFnAttributes(
        F.getContext(),
        AttrBuilder(F.getContext(), Caller->getAttributes().getFnAttrs())));
    // These attributes decide how vectors are passed.
    for (StringRef Name :
         {"target-cpu", "target-features", "min-legal-vector-width"})
      if (F.hasFnAttribute(Name))
        Caller->addFnAttr(F.getFnAttribute(Name));
    Caller->setCallingConv(F.getCallingConv());
    IRBuilder<> B(BasicBlock::Create(F.getContext(), "", Caller));
    CallInst *Call = B.CreateCall(
        &F, SmallVector<Value *>(make_pointer_range(Caller->args())));
    Call->setAttributes(Passing);
    Call->setCallingConv(F.getCallingConv());
    B.CreateRet(Call->getType()->isVoidTy() ? nullptr : Call);
  }
  return cloneOf(*Caller);
}

void Cloner::instrumentAll() {
  while (Instrumented.size() < Wanted.size()) {
    Function *Clone = Wanted[Instrumented.size()];
    if (Inlinable.erase(Clone) && !MakesSpares)
      Optimiser.finish(*Clone);
    Effects Found = instrument(*Clone, *this);
    Instrumented[Clone] = std::move(Found);
  }
}

Effects Cloner::totalEffects(ArrayRef<Function *> Roots) const {
  Effects Total;
  Total.Callees.insert(Roots.begin(), Roots.end());
  for (size_t Next = 0; Next < Total.Callees.size(); ++Next)
    Total.add(Instrumented.at(Total.Callees[Next]));
  return Total;
}

Constant *tmlower::linkedCloneOf(Function &Declared) {
  Module &M = *Declared.getParent();
  std::string Name = (marker::ClonePrefix + Declared.getName()).str();
  if (Constant *Known = M.getNamedValue(Name))
    return Known;
  return Function::Create(Declared.getFunctionType(),
                          GlobalValue::ExternalWeakLinkage, Name, M);
}
