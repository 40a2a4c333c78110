#include "passes/safety/Irrevocable.h"

#include "passes/Markers.h"
#include "passes/Positions.h"
#include "passes/safety/CallSearch.h"
#include "passes/safety/Endings.h"
#include "passes/safety/Hazards.h"
#include "passes/safety/Inference.h"
#include "runtime/Abi.h"

#include "llvm/IR/InstIterator.h"
#include "llvm/IR/Module.h"

using namespace tmlower;
using namespace llvm;

namespace {
struct Step {
  const Instruction *At;
  const GlobalValue *Named = nullptr;
  Function *Into = nullptr;
  bool IsGoal = false;
  const char *Why = nullptr;
};

class Finder {
public:
  explicit Finder(Callees &Calls) : Calls(Calls) {}

  void check(Function &F, const char *Place, const Block *Own) {
    bool RollsBack = (Own && (Own->Flags & abi::Cancellable)) ||
                     Rollbacks.leadsToGoal({nullptr, &F, &F});
    bool IsUnsafe = Unsafe.leadsToGoal({nullptr, &F, &F});
    for (auto [Holds, Property] :
         {std::pair{RollsBack, &Result.RollBack}, {IsUnsafe, &Result.Unsafe}})
      if (Holds) {
        findCallees(F, Property->Callees);
        if (!Own)
          Property->Functions.push_back(&F);
      }
    if (std::vector<Function *> Needs = needsOf(F); !Needs.empty())
      Result.Reliances.push_back(
          {Place, Own ? Own->Where : positionOf(F), std::move(Needs)});
    if (!IsUnsafe)
      return;
    std::vector<Step> Steps = unsafeSteps(F);
    for (const Step &First : Steps)
      for (const auto &Path : Unsafe.pathsFrom(First)) {
        UnsafePath &New = (RollsBack ? Result.Paths : Warnings).emplace_back();
        New = {{}, Path.back()->Why, Place, RollsBack};
        if (Own)
          New.Block = Own->Where;
        for (const Step *Each : Path)
          if (!Each->Into || !Calls.blockOf(*Each->Into))
            New.Steps.push_back({positionOf(*Each->At),
                                 Each->Named ? sourceName(*Each->Named) : ""});
      }
  }

  void infer(Function &F) {
    Callee::Kind What = Calls.classify(F).What;
    bool IsCloned = What == Callee::Cloned || What == Callee::Replaceable;
    if (What != Callee::Unsafe &&
        !(IsCloned && Unsafe.leadsToGoal({nullptr, &F, &F})))
      Result.InferredSafe[&F] = IsCloned && isOfferedToOtherFiles(F)
                                    ? needsOf(F)
                                    : std::vector<Function *>();
  }

  Irrevocable finish() {
    append_range(Result.Paths, Warnings);
    return std::move(Result);
  }

private:
  Callee asWritten(const CallBase &Call) {
    return Call.hasFnAttr(marker::LeftToRunTime) ? Callee{Callee::Indirect}
                                                 : Calls.classify(Call);
  }

  ArrayRef<Function *> directCallees(Function &F) {
    auto [Known, IsNew] = DirectCallees.try_emplace(&F);
    if (IsNew)
      for (Instruction &I : instructions(F))
        if (isOrdinaryCall(I) && !Ends.isDoomed(I))
          if (Callee To = asWritten(cast<CallBase>(I));
              To.What == Callee::External || To.What == Callee::Cloned)
            Known->second.push_back(To.Target);
    return Known->second;
  }

  void findCallees(Function &Root, SetVector<Function *> &Reached) {
    size_t Next = Reached.size();
    for (Reached.insert(&Root); Next < Reached.size(); ++Next)
      for (Function *Each : directCallees(*Reached[Next]))
        Reached.insert(Each);
  }

  std::vector<Function *> needsOf(Function &Root) {
    SetVector<Function *> Reached;
    findCallees(Root, Reached);
    std::vector<Function *> Needs;
    copy_if(Reached, std::back_inserter(Needs), [](Function *F) {
      return F->isDeclaration() && isInferred(*F) && !isDeclaredSafe(*F) &&
             !F->hasExternalWeakLinkage();
    });
    return Needs;
  }

  void addCall(const Instruction &At, GlobalValue *Named, const Callee &To,
               std::vector<Step> &Steps) {
    if (To.What == Callee::Unsafe)
      Steps.push_back({&At, Named, nullptr, true, To.Why});
    else if ((To.What == Callee::Cloned && !To.Entry) ||
             To.What == Callee::Replaceable)
      Steps.push_back({&At, Named, To.Target});
    else if (To.What == Callee::Resolved)
      for (Function *Version : versionsOf(*To.Target))
        addCall(At, Version, Calls.classify(*Version), Steps);
  }

  std::vector<Step> unsafeSteps(Function &F) {
    std::vector<Step> Steps;
    for (Instruction &I : instructions(F)) {
      auto *Call = dyn_cast<CallBase>(&I);
      if (Ends.isDoomed(I))
        continue;
      if (const char *Hazard = hazardOf(I)) {
        Steps.push_back({&I, nullptr, nullptr, true, Hazard});
      } else if (isOrdinaryCall(I)) {
        addCall(I,
                dyn_cast<GlobalValue>(
                    Call->getCalledOperand()->stripPointerCasts()),
                asWritten(*Call), Steps);
        if (Function *Destructor = destructorOfThrown(*Call))
          addCall(I, Destructor, Calls.classify(*Destructor), Steps);
      }
    }
    return Steps;
  }

  std::vector<Step> rollbackSteps(Function &F) {
    std::vector<Step> Steps = unsafeSteps(F);
    for (Step &Each : Steps)
      Each.IsGoal = false;
    for (Instruction &I : instructions(F))
      if (auto *Call = dyn_cast<CallBase>(&I);
          Call &&
          (undoesOuterBlock(*Call) || Call->hasFnAttr(marker::MayCancelOuter)))
        Steps.push_back({&I, nullptr, nullptr, true});
    return Steps;
  }

  Callees &Calls;
  Endings Ends;
  DenseMap<Function *, std::vector<Function *>> DirectCallees;
  Irrevocable Result;
  std::vector<UnsafePath> Warnings;
  CallSearch<Step> Unsafe{[this](Function *F) { return unsafeSteps(*F); }};
  CallSearch<Step> Rollbacks{[this](Function *F) { return rollbackSteps(*F); }};
};
} // namespace

void tmlower::markWhatIsLeftToRunTime(Function &F) {
  for (Instruction &I : instructions(F))
    if (auto *Call = dyn_cast<CallBase>(&I); isOrdinaryCall(I)) {
      const LibraryFunction *Entry =
          findLibraryFunction(Call->getCalledOperand()->getName(),
                              F.getDataLayout().getPointerSize() == 8);
      bool HasFormat =
          Entry && Entry->Format && Entry->Format < Call->arg_size();
      if (!isa<Constant>(HasFormat ? Call->getArgOperand(Entry->Format)
                                   : Call->getCalledOperand()))
        Call->addFnAttr(Attribute::get(F.getContext(), marker::LeftToRunTime));
    }
}

Irrevocable tmlower::findIrrevocable(Module &M, Callees &Calls) {
  Finder Paths(Calls);
  for (Function *F : SmallVector<Function *>(make_pointer_range(M)))
    if (const Block *Own = Calls.blockOf(*F)) {
      if (!(Own->Flags & abi::Synchronized))
        Paths.check(*F, InAtomicBlock, Own);
    } else if (!F->isDeclarationForLinker() && isDeclaredSafe(*F) &&
               !F->hasFnAttribute(marker::Pure) &&
               !F->hasFnAttribute(marker::WrappedBy)) {
      Paths.check(*F, InSafeFunction, nullptr);
    }
  for (Function &F : M)
    if (isInferred(F) && !F.isDeclaration())
      Paths.infer(F);
  return Paths.finish();
}
