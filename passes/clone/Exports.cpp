#include "passes/clone/Exports.h"

#include "passes/Markers.h"
#include "passes/clone/Registration.h"
#include "passes/expand/BlockFlags.h"
#include "passes/safety/Inference.h"
#include "runtime/Abi.h"

#include "llvm/IR/InstIterator.h"

using namespace tmlower;
using namespace llvm;

/// Another definition, which need have no clone, may take its symbol.
static bool mayBeOverridden(const GlobalValue &F) {
  return !F.isDeclarationForLinker() && !F.hasLinkOnceODRLinkage() &&
         !F.hasWeakODRLinkage() && (F.isWeakForLinker() || !F.isDSOLocal());
}

static bool hasWeakAlias(const Function &F) {
  return any_of(F.users(), [](const User *Each) {
    return isa<GlobalAlias>(Each) && mayBeOverridden(*cast<GlobalAlias>(Each));
  });
}

/// Whether only the start of the program calls \p F.
static bool isInitialiser(const Function &F) {
  return F.getSection() == ".text.startup" || F.getName() == "main";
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

static bool isMarked(const Function &F) {
  return isAnnotatedForCloning(F) || F.hasFnAttribute(marker::Pure) ||
         F.hasFnAttribute(marker::WrappedBy);
}

static bool isThunkToMarked(Function &F) {
  StringRef Name = F.getName();
  return (Name.starts_with("_ZTh") || Name.starts_with("_ZTv") ||
          Name.starts_with("_ZTc")) &&
         any_of(instructions(F), [](Instruction &I) {
           auto *Call = dyn_cast<CallBase>(&I);
           return Call && directCallee(*Call) && isMarked(*directCallee(*Call));
         });
}

namespace {
class Exporter {
public:
  explicit Exporter(Cloner &Clones) : Clones(Clones), M(Clones.Runtime.M) {}

  void run() {
    exportEach([](Function &F) { return isMarked(F) || isThunkToMarked(F); });
    finishClones();
    if (infersSafety(M)) {
      if (Clones.copies().empty())
        Clones.Runtime.serveOnlySpares();
      Clones.MakesSpares = true;
      exportEach([](Function &F) {
        return isOfferedToOtherFiles(F) && !isMarked(F) && !isThunkToMarked(F);
      });
      listInferredTargets();
      finishClones();
    }
    erase_if(Table,
             [&](const ListedClone &Each) { return isNotToBeTried(Each); });
    registerModule(Clones.Runtime, Table, flagsForCallers(Clones, Reachable));
  }

private:
  void finishClones() {
    do {
      for (; Listed < Clones.PointerTargets.size(); ++Listed)
        list(*Clones.PointerTargets[Listed]);
      Clones.instrumentAll();
      findPointerTargets();
    } while (Listed < Clones.PointerTargets.size());
  }

  void exportEach(function_ref<bool(Function &)> IsWanted) {
    SmallVector<Function *> Wanted;
    for (Function &F : M)
      if (!F.isDeclarationForLinker() &&
          !F.getName().starts_with(marker::ClonePrefix) && IsWanted(F) &&
          (!F.hasLocalLinkage() || F.hasAddressTaken()))
        Wanted.push_back(&F);
    for (Function *F : Wanted) {
      // Callers look up the others by address, and so get the one that was
      // chosen.
      Callee Found = Clones.Calls.classify(*F);
      bool HasSymbol = !F->hasLocalLinkage() && !mayBeOverridden(*F) &&
                       Found.What == Callee::Cloned && Found.Target == F;
      // The linker cannot drop what is listed.
      if (!HasSymbol || isMarked(*F) || !isInferred(*F) || hasWeakAlias(*F))
        Clones.PointerTargets.insert(F);
      if (!HasSymbol)
        continue;
      Function *Clone = Clones.cloneOf(*F);
      Reachable.push_back(Clone);
      exportAs(*Clone, *F);
      if (Clone->isWeakForLinker())
        Clone->setComdat(M.getOrInsertComdat(Clone->getName()));
      // Constructors and destructors have a second symbol.
      for (User *U : F->users())
        if (auto *Alias = dyn_cast<GlobalAlias>(U);
            Alias && !mayBeOverridden(*Alias))
          exportAs(*GlobalAlias::create("", Clone), *Alias);
    }
  }

  /// A block tries a shared object's destructor, and undoes it at its first
  /// unsafe step. It must not wait before that step, or do what cannot be
  /// undone.
  bool isNotToBeTried(const ListedClone &Listed) const {
    auto *Clone = dyn_cast<Function>(Listed.Clone);
    if (!destroysShared(Listed.Symbol->getName()) ||
        !is_contained(Reachable, Clone))
      return false;
    Effects Does = Clones.totalEffects(Clone);
    return !Does.Unsafe.empty() && (Does.NeedsLog || Does.CallsPure);
  }

  /// With inference, a block in any file may call any function through a
  /// pointer.
  void listInferredTargets() {
    for (Value *Each : Clones.Runtime.AddressTaken)
      if (auto *F = dyn_cast_or_null<Function>(Each);
          F && isInferred(*F) && !isInitialiser(*F))
        Clones.PointerTargets.insert(F);
  }

  /// C calls a pointer with no prototype as if it were variadic.
  bool mayBeCalled(const Function &F) const {
    return any_of(Clones.IndirectTypes, [&](FunctionType *Called) {
      return Called == F.getFunctionType() ||
             (Called->isVarArg() &&
              Called->getReturnType() == F.getReturnType());
    });
  }

  void findPointerTargets() {
    if (Clones.IndirectTypes.empty())
      return;
    for (Value *Each : Clones.Runtime.AddressTaken)
      if (auto *F = dyn_cast_or_null<Function>(Each); F && mayBeCalled(*F))
        Clones.PointerTargets.insert(F);
    findLibraryVirtuals();
  }

  Function *declareWeakly(const std::string &Name, Type *Result) {
    if (Function *Known = M.getFunction(Name))
      return Known;
    return Function::Create(
        FunctionType::get(Result, PointerType::getUnqual(M.getContext()),
                          false),
        GlobalValue::ExternalWeakLinkage, Name, M);
  }

  /// The tables of the standard exceptions are in the library, out of our
  /// sight.
  void findLibraryVirtuals() {
    Function *Personality = M.getFunction("__gxx_personality_v0");
    bool Catches = Personality && !Personality->use_empty();
    for (const LibraryFunction &Each : libraryFunctions())
      if (!Each.Class.empty() && Each.What != LibraryFunction::ConstructsOwner)
        for (bool InLibcxx : {false, true})
          findVirtualsOf(Each.Class, InLibcxx, Catches);
  }

  void findVirtualsOf(StringRef Class, bool InLibcxx, bool MayBeCaught) {
    IRBuilder<> B(M.getContext());
    auto Member = [&](StringRef Start, StringRef End) {
      return memberSymbol(Start, Class, End, InLibcxx);
    };
    auto HasTable = [&](std::string Kind) {
      return M.getNamedValue(InLibcxx ? Member(Kind + "N", "E")
                                      : Member(Kind, ""));
    };
    bool IsNamed = HasTable("_ZTI") || HasTable("_ZTV") ||
                   any_of(M, [Start = Member("_ZN", "C")](Function &F) {
                     return F.getName().starts_with(Start);
                   });
    if (MayBeCaught || IsNamed)
      addIfCalled(*declareWeakly(Member("_ZNK", "4whatEv"), B.getPtrTy()));
    if (IsNamed)
      for (StringRef Destructor : {"D1Ev", "D0Ev"})
        addIfCalled(*declareWeakly(Member("_ZN", Destructor), B.getVoidTy()));
  }

  void addIfCalled(Function &Virtual) {
    if (Clones.IndirectTypes.contains(Virtual.getFunctionType()))
      Clones.PointerTargets.insert(&Virtual);
  }

  void list(Function &F) {
    Constant *Clone = Clones.cloneForPointer(F);
    Callee::Kind What = Clones.Calls.classify(F).What;
    if (Clone)
      Reachable.push_back(cast<Function>(Clone));
    else if (What == Callee::External && isInferred(F))
      Clone = linkedCloneOf(F);
    else if (What == Callee::Pure && !F.hasFnAttribute(marker::WrappedBy))
      Clone = &F;
    else
      return;
    Constant *Own = &F;
    if (mayBeOverridden(F)) {
      // The linker must not discard what the table points at.
      F.setComdat(nullptr);
      Own = GlobalAlias::create(GlobalValue::PrivateLinkage,
                                F.getName() + ".own", &F);
    }
    Table.push_back({&F, Own, Clone});
  }

  Cloner &Clones;
  Module &M;
  std::vector<ListedClone> Table;
  SmallVector<Function *> Reachable;
  size_t Listed = 0;
};
} // namespace

void tmlower::wantSharedDestructors(Cloner &Clones) {
  for (Value *Each : Clones.Runtime.AddressTaken)
    if (auto *F = dyn_cast_or_null<Function>(Each);
        F && destroysShared(F->getName()))
      Clones.PointerTargets.insert(F);
}

void tmlower::exportClones(Cloner &Clones) { Exporter(Clones).run(); }

void tmlower::letLinkerDropClones(Cloner &Clones, const Irrevocable &Found) {
  for (auto [Original, Clone] : Clones.copies()) {
    // Another file's copy of an unsafe one may lack bodies that this one has.
    bool IsSameEverywhere = (Original->hasLinkOnceODRLinkage() ||
                             Original->hasAvailableExternallyLinkage()) &&
                            (Found.InferredSafe.contains(Original) ||
                             Original->getName().starts_with("__tmlower"));
    if (IsSameEverywhere && Clone->hasLocalLinkage() &&
        Clones.Runtime.isShared()) {
      Clone->setName(marker::ClonePrefix + Original->getName() +
                     (Clone->hasOptNone() ? ".spare" : ".shared") +
                     abi::SymbolSuffix);
      Clone->setLinkage(GlobalValue::LinkOnceODRLinkage);
      Clone->setVisibility(GlobalValue::HiddenVisibility);
    }
    putInOwnSection(*Clone);
  }
}
