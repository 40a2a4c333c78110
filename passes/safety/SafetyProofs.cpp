#include "passes/safety/SafetyProofs.h"

#include "passes/Markers.h"
#include "passes/Positions.h"
#include "passes/safety/Inference.h"

#include "llvm/Transforms/Utils/ModuleUtils.h"

using namespace tmlower;
using namespace llvm;

static constexpr char ProofSuffix[] = ".transaction_safe",
                      ChainSuffix[] = ".transaction_callees";

static std::string symbolOf(const GlobalValue &F, StringRef Suffix) {
  return (GlobalValue::dropLLVMManglingEscape(F.getName()) + Suffix).str();
}

/// A constructor or a destructor has a second symbol.
static SmallVector<GlobalValue *> namesOf(Function &F) {
  SmallVector<GlobalValue *> Names{&F};
  for (User *Each : F.users())
    if (auto *Alias = dyn_cast<GlobalAlias>(Each);
        Alias && !Alias->hasLocalLinkage())
      Names.push_back(Alias);
  return Names;
}

namespace {
class Prover {
public:
  explicit Prover(const LinkedRuntime &Runtime)
      : Runtime(Runtime), M(Runtime.M), B(M.getContext()) {}

  void offer(Function &F, ArrayRef<Function *> Needs) {
    GlobalVariable *Proof = Needs.empty() && Unconditional
                                ? Unconditional
                                : list(Needs, symbolOf(F, ".proof"));
    if (Needs.empty())
      Unconditional = Proof;
    for (GlobalValue *Each : namesOf(F))
      name(*Proof, *Each, ProofSuffix)->setVisibility(Each->getVisibility());
    if (linkerFollowsCalls(F) && !Needs.empty())
      addChain(F, SmallVector<Constant *>(map_range(
                      Needs, [&](Function *Each) { return chainOf(*Each); })));
  }

  void refuse(Function &F) {
    if (!linkerFollowsCalls(F))
      return;
    auto *Missing = cast<GlobalVariable>(M.getOrInsertGlobal(
        "tmlower: an atomic block reaches a function that is unsafe: " +
            sourceName(F),
        B.getInt8Ty()));
    Missing->setVisibility(GlobalValue::HiddenVisibility);
    addChain(F, Missing);
  }

  void require(const Irrevocable::Reliance &Of) {
    std::string Who = Of.Place + " at " + fileAndLine(Of.Where);
    SmallVector<Constant *> Demands;
    for (Function *Each : Of.Needs) {
      proofOf(*Each)->setLinkage(GlobalValue::ExternalLinkage);
      Demands.append({proofOf(*Each), chainOf(*Each)});
    }
    // The linker's message shows this name.
    appendToUsed(
        M, define(Demands, "tmlower: " + Who +
                               " calls a function that is unsafe or was "
                               "compiled without -fplugin-arg-tmlower-infer"));
    if (!Checks) {
      Checks = Runtime.createFunction(FunctionType::get(B.getVoidTy(), false),
                                      "tmlower.check_proofs");
      B.SetInsertPoint(ReturnInst::Create(
          M.getContext(), BasicBlock::Create(M.getContext(), "", Checks)));
      constexpr int BeforeTheProgram = 100;
      appendToGlobalCtors(M, Checks, BeforeTheProgram);
    }
    callRuntime(B, "check_proofs",
                {list(Of.Needs, "tmlower.needs"), runtimeText(M, Who)});
  }

private:
  GlobalAlias *name(GlobalVariable &Data, GlobalValue &F, StringRef Suffix) {
    return GlobalAlias::create(F.isWeakForLinker()
                                   ? GlobalValue::WeakAnyLinkage
                                   : GlobalValue::ExternalLinkage,
                               symbolOf(F, Suffix), &Data);
  }

  GlobalVariable *define(ArrayRef<Constant *> Items, const Twine &Name) {
    Constant *All =
        ConstantArray::get(ArrayType::get(B.getPtrTy(), Items.size()), Items);
    auto *Made = new GlobalVariable(M, All->getType(), false,
                                    GlobalValue::InternalLinkage, All, Name);
    GlobalValue::SanitizerMetadata Unpadded;
    Unpadded.NoAddress = Unpadded.NoHWAddress = true;
    Made->setSanitizerMetadata(Unpadded);
    putInOwnSection(*Made);
    return Made;
  }

  GlobalVariable *proofOf(Function &F) {
    return cast<GlobalVariable>(
        M.getOrInsertGlobal(symbolOf(F, ProofSuffix), B.getInt8Ty(), [&] {
          return new GlobalVariable(M, B.getInt8Ty(), false,
                                    GlobalValue::ExternalWeakLinkage, nullptr,
                                    symbolOf(F, ProofSuffix));
        }));
  }

  /// Emits \p Needs in the layout of the runtime's Proof.
  GlobalVariable *list(ArrayRef<Function *> Needs, const Twine &Name) {
    Constant *Null = Constant::getNullValue(B.getPtrTy());
    SmallVector<Constant *> Items{Null};
    for (Function *Each : Needs)
      Items.append({nameText(*Each), proofOf(*Each)});
    Items.push_back(Null);
    return define(Items, Name);
  }

  Constant *nameText(Function &F) {
    Constant *&Text = Names[&F];
    return Text ? Text : Text = runtimeText(M, symbolOf(F, ""));
  }

  static bool linkerFollowsCalls(const Function &F) {
    return F.getFnAttribute(marker::Infer).getValueAsString() ==
           marker::DropsUnusedSections;
  }

  /// The linker keeps a chain, and so needs its items, only if a block reaches
  /// \p F.
  void addChain(Function &F, ArrayRef<Constant *> Items) {
    GlobalVariable *Chain = define(Items, symbolOf(F, ".chain"));
    for (GlobalValue *Each : namesOf(F))
      name(*Chain, *Each, ChainSuffix)
          ->setVisibility(GlobalValue::HiddenVisibility);
  }

  /// Null unless the function is in the same executable or library.
  Constant *chainOf(Function &F) {
    std::string Name = symbolOf(F, ChainSuffix);
    return M.getOrInsertGlobal(Name, B.getInt8Ty(), [&] {
      auto *Default =
          new GlobalVariable(M, B.getInt8Ty(), false,
                             GlobalValue::ExternalWeakLinkage, nullptr, Name);
      Default->setVisibility(GlobalValue::HiddenVisibility);
      return Default;
    });
  }

  const LinkedRuntime &Runtime;
  Module &M;
  IRBuilder<> B;
  GlobalVariable *Unconditional = nullptr;
  Function *Checks = nullptr;
  DenseMap<Function *, Constant *> Names;
};
} // namespace

void tmlower::addSafetyProofs(const LinkedRuntime &Runtime,
                              const Irrevocable &Found) {
  Prover Proofs(Runtime);
  for (Function &F : Runtime.M)
    if (isOfferedToOtherFiles(F) &&
        !F.getName().starts_with(marker::ClonePrefix))
      Found.InferredSafe.contains(&F)
          ? Proofs.offer(F, Found.InferredSafe.lookup(&F))
          : Proofs.refuse(F);
  for (const Irrevocable::Reliance &Each : Found.Reliances)
    Proofs.require(Each);
}
