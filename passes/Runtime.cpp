#include "passes/Runtime.h"

#include "passes/RuntimeBitcode.h"
#include "runtime/Abi.h"

#include "llvm/ADT/StringSet.h"
#include "llvm/Bitcode/BitcodeReader.h"
#include "llvm/Linker/Linker.h"
#include "llvm/Transforms/Utils/ModuleUtils.h"

using namespace llvm;

void tmlower::adoptIntoRuntime(GlobalObject &Definition, bool KeepPrivate) {
  Definition.setComdat(nullptr);
  if (KeepPrivate && isa<Function>(Definition))
    return Definition.setLinkage(GlobalValue::InternalLinkage);
  Definition.setLinkage(GlobalValue::LinkOnceODRLinkage);
  Definition.setVisibility(GlobalValue::HiddenVisibility);
  Definition.setComdat(
      Definition.getParent()->getOrInsertComdat(Definition.getName()));
}

/// Removes all that ties the bitcode to the triple it was compiled for.
static void retarget(Module &Runtime, const Module &M) {
  Runtime.setTargetTriple(M.getTargetTriple());
  Runtime.setDataLayout(M.getDataLayout());
  for (NamedMDNode &Each : make_early_inc_range(Runtime.named_metadata()))
    Runtime.eraseNamedMetadata(&Each);
  for (Function &F : Runtime)
    for (Attribute Each : F.getAttributes().getFnAttrs())
      if (Each.isStringAttribute())
        F.removeFnAttr(Each.getKindAsString());
}

void tmlower::linkRuntime(Module &M, bool KeepPrivate) {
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
      Each.setName("__tmlower." + Each.getName());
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
      adoptIntoRuntime(Each, KeepPrivate);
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

/// Points, by an offset that needs no relocation, at this object's state.
static void addNote(Module &M) {
  IRBuilder<> B(M.getContext());
  Constant *Name =
      ConstantDataArray::getString(M.getContext(), tmlower::abi::NoteName);
  Type *Int = B.getInt32Ty(), *Word = B.getIntPtrTy(M.getDataLayout());
  auto *Layout = StructType::get(Int, Int, Int, Name->getType(), Int);
  auto *Note = new GlobalVariable(M, Layout, true, GlobalValue::PrivateLinkage,
                                  nullptr, "tmlower.note");
  Value *Offset =
      B.CreateSub(B.CreatePtrToInt(M.getNamedValue("__tmlower_process"), Word),
                  B.CreatePtrToInt(Note, Word));
  Note->setInitializer(ConstantStruct::get(
      Layout, B.getInt32(sizeof tmlower::abi::NoteName), B.getInt32(4),
      B.getInt32(1), Name, cast<Constant>(B.CreateTrunc(Offset, Int))));
  Note->setSection(".note.tmlower");
  Note->setAlignment(Align(4));
  GlobalValue::SanitizerMetadata Unpadded;
  Unpadded.NoAddress = Unpadded.NoHWAddress = true;
  Note->setSanitizerMetadata(Unpadded);
  appendToUsed(M, Note);
}

void tmlower::registerModule(Module &M,
                             ArrayRef<std::pair<Constant *, Constant *>> Clones,
                             bool RollsBack) {
  addNote(M);
  IRBuilder<> B(M.getContext());
  SmallVector<Constant *> Items;
  for (auto [Original, Clone] : Clones)
    Items.append({Original, Clone});
  Constant *Array =
      ConstantArray::get(ArrayType::get(B.getPtrTy(), Items.size()), Items);
  auto *Table =
      new GlobalVariable(M, Array->getType(), true, GlobalValue::PrivateLinkage,
                         Array, "tmlower.clones");
  auto Hook = [&](StringRef Name, ArrayRef<Value *> Arguments) {
    Function *F = Function::createWithDefaultAttr(
        FunctionType::get(B.getVoidTy(), false), GlobalValue::InternalLinkage,
        0, "tmlower." + Name, &M);
    B.SetInsertPoint(BasicBlock::Create(M.getContext(), "", F));
    callRuntime(B, Name, Arguments);
    B.CreateRetVoid();
    return F;
  };
  // Before the program's own constructors, and after its destructors.
  constexpr int Priority = 100;
  Value *Count = B.getInt64(Clones.size());
  appendToGlobalCtors(
      M, Hook("add_module", {Table, Count, B.getInt32(RollsBack)}), Priority);
  appendToGlobalDtors(M, Hook("remove_module", {Table, Count}), Priority);
}
