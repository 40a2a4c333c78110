#include "passes/Cloner.h"

#include "passes/Instrument.h"
#include "passes/Markers.h"

#include "llvm/IR/InstIterator.h"
#include "llvm/IR/Module.h"
#include "llvm/Transforms/InstCombine/InstCombine.h"
#include "llvm/Transforms/Scalar/EarlyCSE.h"
#include "llvm/Transforms/Scalar/SROA.h"
#include "llvm/Transforms/Scalar/SimplifyCFG.h"
#include "llvm/Transforms/Utils/Cloning.h"

using namespace tmlower;
using namespace llvm;

/// The source asks for a clone that other modules can call.
static bool isAnnotatedForCloning(const Function &F) {
  return F.hasFnAttribute(marker::Safe) || F.hasFnAttribute(marker::Callable) ||
         F.hasFnAttribute(marker::SafeDynamic) ||
         F.hasFnAttribute(marker::MayCancelOuter);
}

const Block *Cloner::blockOf(Function &F) const {
  auto Found = Bodies.find(&F);
  return Found == Bodies.end() ? nullptr : &Found->second;
}

bool Cloner::mayReachBlock(Function &Pure) const {
  SetVector<Function *> Reached;
  Reached.insert(&Pure);
  for (size_t Next = 0; Next < Reached.size(); ++Next) {
    Function &F = *Reached[Next];
    if (F.isIntrinsic() || M.getFunction((SourcePrefix + F.getName()).str()))
      continue;
    if (std::optional<LibraryRule> Rule = findLibraryRule(F.getName()))
      if (Rule->What <= LibraryRule::Reads && !F.getName().contains("throw"))
        continue;
    if (F.isDeclaration()
            ? !F.doesNotAccessMemory() && F.getName() != "sched_yield"
            : blockOf(F) != nullptr)
      return true;
    for (Instruction &I : instructions(F))
      if (auto *Call = dyn_cast<CallBase>(&I); Call && !Call->isInlineAsm()) {
        if (!directCallee(*Call))
          return true;
        Reached.insert(directCallee(*Call));
      }
  }
  return false;
}

Callee Cloner::classify(Function &F) {
  if (F.hasFnAttribute(marker::WrappedBy)) {
    StringRef Name = F.getFnAttribute(marker::WrappedBy).getValueAsString();
    return {Callee::Replaced,
            cast<Function>(
                M.getOrInsertFunction(Name, F.getFunctionType()).getCallee())};
  }
  if (Function *Direct = M.getFunction((DirectPrefix + F.getName()).str()))
    return {Callee::Replaced, Direct};
  if (F.hasFnAttribute(marker::Unsafe) || F.hasFnAttribute(Attribute::Naked))
    return {Callee::Unsafe};
  bool IsLibrarys = F.isDeclarationForLinker() || F.getName().starts_with("_");
  if (Function *Source = M.getFunction((SourcePrefix + F.getName()).str());
      Source && IsLibrarys)
    return {Callee::Cloned, Source};
  if (std::optional<LibraryRule> Rule = findLibraryRule(F.getName());
      Rule && IsLibrarys &&
      (F.isDeclaration() || Rule->What == LibraryRule::Harmless ||
       F.getName().starts_with("_ITM")))
    return {Callee::Ruled, &F, *Rule};
  // A conflict cannot unwind through plain code, or past an exception.
  if (F.hasFnAttribute(marker::Pure))
    return {
        Callee::Ruled,
        &F,
        {mayReachBlock(F) ? LibraryRule::RunsAlone : LibraryRule::Harmless}};
  if (!F.isDeclaration() && !F.isInterposable())
    return {Callee::Cloned, &F};
  if (F.doesNotAccessMemory())
    return {Callee::Ruled, &F};
  return {isAnnotatedForCloning(F) || !F.isDeclaration() ? Callee::External
                                                         : Callee::Unsafe,
          &F};
}

void Cloner::inlineSmallCallees(Function &Copy) {
  constexpr unsigned SmallInstructions = 80, LargeInstructions = 4000;
  SmallVector<CallBase *> Calls;
  for (Instruction &I : instructions(Copy))
    if (auto *Call = dyn_cast<CallBase>(&I))
      if (Function *F = directCallee(*Call);
          F && !F->isIntrinsic() && !blockOf(*F))
        Calls.push_back(Call);
  for (CallBase *Call : Calls) {
    Callee Found = classify(*directCallee(*Call));
    if (Found.What != Callee::Cloned)
      continue;
    Function *Small = prepare(*Found.Target);
    if (!Inlinable.contains(Small) ||
        Small->getInstructionCount() > SmallInstructions ||
        Copy.getInstructionCount() > LargeInstructions || Small->isVarArg() ||
        Small->getFunctionType() != Call->getFunctionType() ||
        Call->isNoInline() || Small->hasFnAttribute(Attribute::NoInline) ||
        (Small->hasFnAttribute("target-features") &&
         Small->getFnAttribute("target-features") !=
             Copy.getFnAttribute("target-features")))
      continue;
    Value *Original = Call->getCalledOperand();
    Call->setCalledOperand(Small);
    InlineFunctionInfo Unused;
    if (!InlineFunction(*Call, Unused).isSuccess())
      Call->setCalledOperand(Original);
  }
}

/// Optimising first removes repeated accesses, and shows which memory is
/// private.
Function *Cloner::prepare(Function &Original) {
  if (Function *Known = Copies.lookup(&Original))
    return Known;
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
  if (Copy->hasOptNone())
    return Copy;
  inlineSmallCallees(*Copy);
  FunctionPassManager Passes;
  Passes.addPass(SROAPass(SROAOptions::PreserveCFG));
  Passes.addPass(EarlyCSEPass(/*UseMemorySSA=*/true));
  Passes.addPass(
      InstCombinePass(InstCombineOptions().setVerifyFixpoint(false)));
  Passes.addPass(SimplifyCFGPass(SimplifyCFGOptions().speculateBlocks(false)));
  Passes.run(*Copy, Analyses);
  Analyses.clear(*Copy, Copy->getName());
  Inlinable.insert(Copy);
  return Copy;
}

Function *Cloner::cloneOf(Function &Original) {
  Function *Clone = prepare(Original);
  Wanted.insert(Clone);
  return Clone;
}

static void exportAs(GlobalValue &Clone, const GlobalValue &Original) {
  Clone.setName(marker::ClonePrefix + Original.getName());
  // An inline function's clone is kept for modules that saw only a declaration.
  Clone.setLinkage(Original.hasLinkOnceODRLinkage()
                       ? GlobalValue::WeakODRLinkage
                       : Original.getLinkage());
  Clone.setVisibility(Original.getVisibility());
  Clone.setDSOLocal(Original.isDSOLocal());
}

static bool isThunkToClone(Function &F) {
  StringRef Name = F.getName();
  return (Name.starts_with("_ZTh") || Name.starts_with("_ZTv") ||
          Name.starts_with("_ZTc")) &&
         any_of(instructions(F), [](Instruction &I) {
           auto *Call = dyn_cast<CallBase>(&I);
           return Call && directCallee(*Call) &&
                  isAnnotatedForCloning(*directCallee(*Call));
         });
}

void Cloner::exportClones() {
  SmallVector<Function *> Annotated;
  for (Function &F : M)
    if (!F.isDeclarationForLinker() &&
        (isAnnotatedForCloning(F) || isThunkToClone(F) ||
         F.hasFnAttribute(marker::Pure)))
      Annotated.push_back(&F);
  for (Function *F : Annotated) {
    if (!F->hasLocalLinkage() || F->hasAddressTaken())
      PointerTargets.insert(F);
    if (F->hasFnAttribute(marker::Pure) || !PointerTargets.contains(F))
      continue;
    Function *Clone = cloneOf(*F);
    if (F->hasLocalLinkage())
      continue;
    exportAs(*Clone, *F);
    if (Clone->isWeakForLinker())
      Clone->setComdat(M.getOrInsertComdat(Clone->getName()));
    // Constructors and destructors have a second symbol.
    for (User *U : F->users())
      if (auto *Alias = dyn_cast<GlobalAlias>(U))
        exportAs(*GlobalAlias::create("", Clone), *Alias);
  }
}

void Cloner::clonePointerTargets() {
  SmallVector<Function *> New;
  for (Function &F : M)
    if (IndirectTypes.contains(F.getFunctionType()) && !F.isIntrinsic() &&
        !F.getName().starts_with("__tmlower") &&
        F.hasAddressTaken(nullptr, false, true, /*IgnoreLLVMUsed=*/true) &&
        !PointerTargets.contains(&F))
      New.push_back(&F);
  for (Function *F : New)
    if (classify(*F).What == Callee::Cloned) {
      PointerTargets.insert(F);
      Copies[F] = cloneOf(*classify(*F).Target);
    } else if (F->hasFnAttribute(marker::Pure) || F->getName() == "free") {
      PointerTargets.insert(F);
    }
}

void Cloner::finish() {
  for (const auto &Entry : Bodies)
    cloneOf(*Entry.first);
  exportClones();
  for (size_t Next = 0; Next < Wanted.size(); clonePointerTargets())
    for (; Next < Wanted.size(); ++Next) {
      Function *Clone = Wanted[Next];
      Inlinable.erase(Clone);
      Instrumented[Clone] = instrument(*Clone, *this);
    }
}

Effects Cloner::totalEffects(Function &Clone) const {
  Effects Total;
  Total.Callees.insert(&Clone);
  for (size_t Next = 0; Next < Total.Callees.size(); ++Next) {
    const Effects &Own = Instrumented.at(Total.Callees[Next]);
    Total.Reads += Own.Reads;
    Total.Writes += Own.Writes;
    Total.Changes |= Own.Changes;
    Total.CallsUnknown |= Own.CallsUnknown;
    Total.CallsIndirectly |= Own.CallsIndirectly;
    Total.RollsBack |= Own.RollsBack;
    if (Total.Unsafe.empty())
      Total.Unsafe = Own.Unsafe;
    Total.Callees.insert(Own.Callees.begin(), Own.Callees.end());
  }
  return Total;
}

bool Cloner::anyRollsBack() const {
  // Only code that a pointer or another module can reach is of concern.
  return any_of(PointerTargets, [&](Function *F) {
    Function *Clone = Copies.lookup(F);
    return Wanted.contains(Clone) && totalEffects(*Clone).RollsBack;
  });
}

std::vector<std::pair<Constant *, Constant *>> Cloner::table() const {
  std::vector<std::pair<Constant *, Constant *>> Pairs;
  for (Function *F : PointerTargets) {
    Function *Direct = M.getFunction((DirectPrefix + F->getName()).str());
    Pairs.emplace_back(F, Direct                            ? Direct
                          : F->hasFnAttribute(marker::Pure) ? F
                                                            : Copies.lookup(F));
  }
  Function *Catch = M.getFunction("__gxx_personality_v0");
  if (IndirectTypes.empty() || !Catch || Catch->use_empty())
    return Pairs;
  auto *Pointer = PointerType::getUnqual(M.getContext());
  for (const char *Name : LibraryVirtuals) {
    Constant *Virtual = M.getFunction(Name);
    if (!Virtual)
      Virtual = Function::Create(FunctionType::get(Pointer, Pointer, false),
                                 GlobalValue::ExternalWeakLinkage, Name, M);
    Pairs.emplace_back(Virtual, Virtual);
  }
  return Pairs;
}
