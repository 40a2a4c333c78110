#include "passes/link/Runtime.h"

#include "passes/link/RuntimeBitcode.h"
#include "runtime/Abi.h"

#include "llvm/ADT/StringSet.h"
#include "llvm/Bitcode/BitcodeReader.h"
#include "llvm/Config/llvm-config.h"
#include "llvm/Linker/Linker.h"

using namespace llvm;

using tmlower::LinkedRuntime;

void LinkedRuntime::adopt(GlobalObject &Definition) {
  Definitions.push_back(&Definition);
  auto *F = dyn_cast<Function>(&Definition);
  if (F)
    F->addFnAttrs(Attributes.OfFunctions);
  if (F && KeepPrivate)
    return F->setLinkage(GlobalValue::InternalLinkage);
  Definition.setLinkage(GlobalValue::LinkOnceODRLinkage);
  Definition.setVisibility(GlobalValue::HiddenVisibility);
}

Function *LinkedRuntime::createFunction(FunctionType *Type,
                                        const Twine &Name) const {
  Function *F = Function::createWithDefaultAttr(
      Type, GlobalValue::InternalLinkage, 0, Name, &M);
  F->addFnAttrs(Attributes.OfFunctions);
  return F;
}

void LinkedRuntime::seal() {
  for (GlobalObject *Each : Definitions) {
    // Plain code calls the last two kinds.
    if (auto *F = dyn_cast<Function>(Each);
        F && ServesOnlySpares && !F->hasFnAttribute(Attribute::AlwaysInline) &&
        !F->getName().starts_with("__tmlower_plain_") &&
        !F->getName().starts_with("_ITM_")) {
      compileQuickly(*F);
      F->setName(F->getName() + ".spare");
    }
    // A file that is compiled without the plugin may call libitm's names.
    if (!Each->getName().starts_with("_ITM_"))
      Each->setName(Each->getName() + abi::SymbolSuffix);
    if (!Each->hasLocalLinkage())
      Each->setComdat(M.getOrInsertComdat(Each->getName()));
  }
}

/// Removes all that ties the bitcode to the triple it was compiled for.
static void retarget(Module &Runtime, const Module &M) {
  Runtime.setTargetTriple(M.getTargetTriple());
  Runtime.setDataLayout(M.getDataLayout());
  for (NamedMDNode &Each : make_early_inc_range(Runtime.named_metadata()))
    Runtime.eraseNamedMetadata(&Each);
  // Knowing every step, the optimiser would dispatch each block through a
  // table.
  for (const char *Name : {"__tmlower_enter", "__tmlower_leave"})
    Runtime.getFunction(Name)->removeRetAttr(Attribute::Range);
  for (Function &F : Runtime)
    for (Attribute Each : F.getAttributes().getFnAttrs())
      if (Each.isStringAttribute())
        F.removeFnAttr(Each.getKindAsString());
}

/// Each release of LLVM numbers the runtime's local symbols and rewrites their
/// parameters in its own way, so objects from two share only the variables.
static std::string sharedName(const GlobalObject &Local) {
  const auto *Variable = dyn_cast<GlobalVariable>(&Local);
  std::string Name = "__tmlower." + Local.getName().str();
  return Variable && !Variable->isConstant()
             ? Name
             : Name + ".llvm" + std::to_string(LLVM_VERSION_MAJOR);
}

LinkedRuntime::LinkedRuntime(Module &M, bool KeepPrivate)
    : M(M), Attributes(M),
      KeepPrivate(KeepPrivate || !Attributes.RunsAnywhere) {
  for (Function &F : M)
    if (!F.isIntrinsic() &&
        F.hasAddressTaken(nullptr, false, true, /*IgnoreLLVMUsed=*/true))
      AddressTaken.emplace_back(&F);
  const DataLayout &Layout = M.getDataLayout();
  std::unique_ptr<Module> Runtime = cantFail(parseBitcodeFile(
      {runtimeBitcode(Layout.getPointerSize() == 8, Layout.isLittleEndian()),
       "runtime"},
      M.getContext()));
  retarget(*Runtime, M);
  StringSet<> Defined;
  for (GlobalObject &Each : Runtime->global_objects()) {
    if (Each.isDeclaration() || Each.hasPrivateLinkage())
      continue;
    if (Each.hasLocalLinkage())
      Each.setName(sharedName(Each));
    // The linker copies only what it cannot drop.
    Each.setComdat(nullptr);
    Each.setLinkage(GlobalValue::WeakODRLinkage);
    Defined.insert(Each.getName());
  }
  if (Linker::linkModules(M, std::move(Runtime)))
    report_fatal_error("tmlower: cannot link the runtime into the module",
                       false);
  for (GlobalObject &Each : M.global_objects())
    if (Defined.contains(Each.getName()))
      adopt(Each);
}

CallInst *tmlower::callRuntime(IRBuilderBase &B, StringRef Name,
                               ArrayRef<Value *> Arguments) {
  Function *Callee =
      B.GetInsertBlock()->getModule()->getFunction(("__tmlower_" + Name).str());
  SmallVector<Value *> Fitted;
  for (auto [Given, Wanted] : zip_equal(Arguments, Callee->args()))
    Fitted.push_back(Given->getType()->isIntegerTy()
                         ? B.CreateZExtOrTrunc(Given, Wanted.getType())
                         : Given);
  CallInst *Call = B.CreateCall(Callee, Fitted);
  Call->setDoesNotThrow();
  for (const Argument &Each : Callee->args())
    if (Each.hasSExtAttr() || Each.hasZExtAttr())
      Call->addParamAttr(Each.getArgNo(), Each.hasSExtAttr() ? Attribute::SExt
                                                             : Attribute::ZExt);
  return Call;
}

Constant *tmlower::runtimeText(Module &M, StringRef Text) {
  return IRBuilder<>(M.getContext())
      .CreateGlobalString(Text, "tmlower.text", 0, &M);
}

void tmlower::putInOwnSection(GlobalObject &Definition) {
  Comdat *Own = Definition.getParent()->getOrInsertComdat(Definition.getName());
  Own->setSelectionKind(Definition.isWeakForLinker() ? Comdat::Any
                                                     : Comdat::NoDeduplicate);
  Definition.setComdat(Own);
}

void tmlower::compileQuickly(Function &F) {
  for (auto Kind : {Attribute::AlwaysInline, Attribute::OptimizeForSize,
                    Attribute::MinSize, Attribute::OptimizeForDebugging})
    F.removeFnAttr(Kind);
  F.addFnAttr(Attribute::NoInline);
  F.addFnAttr(Attribute::OptimizeNone);
}
