#include "passes/clone/Registration.h"

#include "runtime/Abi.h"

#include "llvm/Transforms/Utils/ModuleUtils.h"

using namespace llvm;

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

void tmlower::registerModule(const LinkedRuntime &Runtime,
                             ArrayRef<ListedClone> Clones, unsigned Flags) {
  Module &M = Runtime.M;
  addNote(M);
  IRBuilder<> B(M.getContext());
  auto Global = [&](ArrayRef<Constant *> Items, StringRef Name) {
    Constant *Array =
        ConstantArray::get(ArrayType::get(B.getPtrTy(), Items.size()), Items);
    return new GlobalVariable(M, Array->getType(), false,
                              GlobalValue::PrivateLinkage, Array, Name);
  };
  SmallVector<Constant *> Items;
  for (const ListedClone &Each : Clones)
    Items.append({Each.Symbol, Each.Definition, Each.Clone});
  Value *Table = Global(Items, "tmlower.clones");
  Items.assign(abi::ModuleWords, Constant::getNullValue(B.getPtrTy()));
  Value *Record = Global(Items, "tmlower.module");
  auto Hook = [&](StringRef Name, ArrayRef<Value *> Arguments) {
    Function *F = Runtime.createFunction(
        FunctionType::get(B.getVoidTy(), false), "tmlower." + Name);
    B.SetInsertPoint(BasicBlock::Create(M.getContext(), "", F));
    callRuntime(B, Name, Arguments);
    B.CreateRetVoid();
    return F;
  };
  // Before the program's own constructors, and after its destructors.
  constexpr int Priority = 100;
  appendToGlobalCtors(
      M,
      Hook("add_module",
           {Record, Table, B.getInt64(Clones.size()), B.getInt32(Flags)}),
      Priority);
  appendToGlobalDtors(M, Hook("remove_module", Record), Priority);
}
