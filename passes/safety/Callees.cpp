#include "passes/safety/Callees.h"

#include "passes/Markers.h"
#include "passes/library/LibraryArguments.h"
#include "passes/safety/Hazards.h"
#include "passes/safety/Inference.h"
#include "passes/safety/UnsafePath.h"

#include "llvm/ADT/SetVector.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/Module.h"

using namespace tmlower;
using namespace llvm;

static GlobalValue *namedBy(const CallBase &Call) {
  auto *Named =
      dyn_cast<GlobalValue>(Call.getCalledOperand()->stripPointerCasts());
  auto *Alias = dyn_cast_or_null<GlobalAlias>(Named);
  return Alias && !GlobalValue::isInterposableLinkage(Alias->getLinkage())
             ? dyn_cast<GlobalValue>(
                   Alias->getAliasee()->stripPointerCastsAndAliases())
             : Named;
}

Function *tmlower::directCallee(const CallBase &Call) {
  return dyn_cast_or_null<Function>(namedBy(Call));
}

bool tmlower::isAnnotatedForCloning(const Function &F) {
  return F.hasFnAttribute(marker::Safe) || F.hasFnAttribute(marker::Callable) ||
         F.hasFnAttribute(marker::SafeDynamic) ||
         F.hasFnAttribute(marker::MayCancelOuter);
}

bool tmlower::isDeclaredSafe(const Function &F) {
  return isAnnotatedForCloning(F) && (F.hasFnAttribute(marker::Safe) ||
                                      !F.hasFnAttribute(marker::Callable));
}

SmallVector<Function *> tmlower::versionsOf(Function &Resolver) {
  SmallSetVector<Function *, 4> Versions;
  for (Instruction &I : instructions(Resolver))
    if (!isa<CallBase>(I))
      for (Value *Operand : I.operands())
        if (auto *Version = dyn_cast<Function>(Operand))
          Versions.insert(Version);
  return {Versions.begin(), Versions.end()};
}

Function *tmlower::destructorOfThrown(const CallBase &Call) {
  return Call.getCalledOperand()->getName() == "__cxa_throw" &&
                 Call.arg_size() == 3
             ? dyn_cast<Function>(
                   Call.getArgOperand(2)->stripPointerCastsAndAliases())
             : nullptr;
}

bool tmlower::undoesOuterBlock(const CallBase &Call) {
  StringRef Name = Call.getCalledOperand()->getName();
  return Name == marker::Retry || Name == "_ITM_abortTransaction" ||
         (Name == marker::Cancel &&
          Call.getArgOperand(0) !=
              Constant::getNullValue(Call.getArgOperand(0)->getType()));
}

Callees::Callees(Module &M, const Blocks &Bodies)
    : M(M), Bodies(Bodies), Standard(Triple(M.getTargetTriple())) {}

const Block *Callees::blockOf(Function &F) const {
  auto Found = Bodies.find(&F);
  return Found == Bodies.end() ? nullptr : &Found->second;
}

/// A large number may be passed, and is then returned, in memory.
static bool handlesFloatingPoint(const Function &F) {
  return F.hasStructRetAttr() ||
         any_of(F.getFunctionType()->subtypes(), [](Type *Each) {
           return Each->isFPOrFPVectorTy() || Each->isAggregateType();
         });
}

/// A program may have a function of its own that has a library's name.
const LibraryFunction *Callees::entryOf(Function &F) const {
  const LibraryFunction *Entry =
      findLibraryFunction(F.getName(), M.getDataLayout().getPointerSize() == 8);
  if (!Entry)
    return nullptr;
  if (!F.isDeclarationForLinker()) {
    bool IsReplacement =
        Entry->What >= LibraryFunction::Allocates && !F.hasLocalLinkage();
    bool IsReserved = F.getName().starts_with("_ITM_") ||
                      (F.getName().starts_with("_") && Entry->overridesBody());
    return IsReplacement || IsReserved ? Entry : nullptr;
  }
  if (Entry->IsRecent && (isAnnotatedForCloning(F) ||
                          (isInferred(F) && !isOfCLibrary(F.getName()))))
    return nullptr;
  if (Entry->IsMath && !handlesFloatingPoint(F))
    return nullptr;
  // LLVM knows only some of the ways in which ABIs pass a complex number.
  LibFunc Which;
  bool HasOtherType = Standard.getLibFunc(F.getName(), Which) &&
                      !Standard.getLibFunc(F, Which) &&
                      !F.getName().starts_with("cabs") &&
                      !F.getName().starts_with("_");
  return HasOtherType && (!Entry->hasStandIn() || isAnnotatedForCloning(F))
             ? nullptr
             : Entry;
}

bool tmlower::isConstant(const Function &F) {
  return F.onlyAccessesArgMemory();
}

static bool isPlainArithmetic(const Function &F) {
  return !F.isDeclaration() &&
         none_of(instructions(F), [](const Instruction &I) {
           return hazardOf(I) || isOrdinaryCall(I);
         });
}

Callee Callees::judge(Function &F) {
  auto Unsafe = [&](const char *Why) {
    return Callee{Callee::Unsafe, &F, nullptr, Why};
  };
  if (F.hasFnAttribute(marker::WrappedBy)) {
    StringRef Name = F.getFnAttribute(marker::WrappedBy).getValueAsString();
    return {Callee::Pure,
            dyn_cast<Function>(M.getOrInsertFunction(Name, F.getFunctionType())
                                   .getCallee()
                                   ->stripPointerCastsAndAliases())};
  }
  // libitm.h calls the runtime's own functions pure.
  if (F.hasFnAttribute(marker::Pure) && !F.getName().starts_with("_ITM_"))
    return {Callee::Pure, &F};
  if (F.hasFnAttribute(marker::Unsafe))
    return Unsafe("is declared 'transaction_unsafe'");
  if (const LibraryFunction *Entry = entryOf(F)) {
    if (!Entry->hasStandIn())
      return {Callee::Library, &F, Entry};
    StringRef Name = Entry->Replacement.empty()
                         ? GlobalValue::dropLLVMManglingEscape(F.getName())
                         : Entry->Replacement;
    if (Function *Direct = M.getFunction((DirectPrefix + Name).str()))
      return {Callee::StandIn, Direct, Entry};
    return {Callee::Cloned, M.getFunction((SourcePrefix + Name).str()), Entry};
  }
  if (F.hasFnAttribute(marker::Pure) ||
      (isConstant(F) && !isPlainArithmetic(F)))
    return {Callee::Pure, &F};
  // Another file's thread-local variables could have been initialised before.
  if (F.isDeclaration() && F.getName().starts_with("_ZTH"))
    return {Callee::Outside, &F};
  if (F.isDeclaration()) {
    if (isAnnotatedForCloning(F))
      return {Callee::External, &F};
    return isOfSystemLibrary(F.getName()) ? Unsafe(IsOfSystem)
           : isInferred(F)                ? Callee{Callee::External, &F}
                                          : Unsafe(HasNoBody);
  }
  if (const char *Why = whyNotCloned(F))
    return Unsafe(Why);
  if (!F.isInterposable() || F.hasLinkOnceODRLinkage() ||
      F.hasWeakODRLinkage() || F.hasAvailableExternallyLinkage())
    return {Callee::Cloned, &F};
  return {Callee::Replaceable, &F};
}

Callee Callees::classify(GlobalValue &Named) {
  if (auto *Chosen = dyn_cast<GlobalIFunc>(&Named)) {
    Function *Resolver = Chosen->getResolverFunction();
    if (Resolver && Resolver->arg_empty() && !versionsOf(*Resolver).empty())
      return {Callee::Resolved, Resolver};
    return {Callee::Unsafe, nullptr, nullptr, "is chosen by the loader"};
  }
  if (auto *Alias = dyn_cast<GlobalAlias>(&Named))
    if (auto *Default = dyn_cast_or_null<Function>(Alias->getAliaseeObject())) {
      Callee Found = classify(*Default);
      return Found.What == Callee::Unsafe
                 ? Found
                 : Callee{Callee::Replaceable, Default};
    }
  auto *F = dyn_cast<Function>(&Named);
  if (!F)
    return {Callee::Indirect};
  if (auto Found = Known.find(F); Found != Known.end())
    return Found->second;
  Callee Judged = judge(*F);
  return Known[F] = Judged;
}

Callee Callees::classify(const CallBase &Call) {
  if (Call.hasFnAttr(marker::CalledAsItIs))
    return {Callee::Pure, directCallee(Call)};
  GlobalValue *Named = namedBy(Call);
  Callee Found = Named ? classify(*Named) : Callee{Callee::Indirect};
  if (Found.What != Callee::Library)
    return Found;
  if (const char *Why = whyCallIsUnsafe(Call, *Found.Entry))
    return {Callee::Unsafe, Found.Target, nullptr, Why};
  return Found;
}

TargetLibraryInfoImpl Callees::knownToOptimiser() {
  TargetLibraryInfoImpl Result = Standard;
  TargetLibraryInfo Names(Standard);
  for (unsigned Number = 0; Number < NumLibFuncs; ++Number) {
    StringRef Name = Names.getName(LibFunc(Number));
    Function *Declared = M.getFunction(Name);
    if (Declared ? !classify(*Declared).Entry
                 : !findLibraryFunction(
                       Name, M.getDataLayout().getPointerSize() == 8))
      Result.setUnavailable(LibFunc(Number));
  }
  return Result;
}
