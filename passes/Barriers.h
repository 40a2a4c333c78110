// Emits the barriers of one clone.
#pragma once

#include "passes/Cloner.h"

#include "llvm/IR/IntrinsicInst.h"

namespace tmlower {

class Barriers {
public:
  /// Finds the accesses that need one, before anything is changed.
  Barriers(llvm::Function &F, Effects &Result);

  void emitAll();
  /// Calls the runtime before \p Before, with the thread as first argument.
  llvm::Value *callChecked(llvm::Instruction *Before, llvm::StringRef Name,
                           llvm::ArrayRef<llvm::Value *> Arguments = {});
  /// Returns from the clone here if the attempt has been abandoned.
  void returnIfUnwinding(llvm::Instruction *Before);
  llvm::Value *thread() const { return Thread; }

  /// The counters of coverage and profiling count attempts too.
  static bool isToolData(const llvm::Value *Pointer);

private:
  void emitLoad(llvm::LoadInst &Load);
  void emitStore(llvm::StoreInst &Store);
  void emitBulk(llvm::MemIntrinsic &Bulk);
  void emitByValue(llvm::Use &Argument);
  llvm::Value *temporary(llvm::Type *Of, llvm::MaybeAlign Alignment = {});
  llvm::Value *sizeOf(llvm::Type *Of) const;

  llvm::Function &F;
  llvm::SmallVector<llvm::Instruction *> Accesses;
  llvm::SmallVector<llvm::Use *> ByValue;
  llvm::Value *Thread, *DirectReads, *DirectWrites;
  llvm::BasicBlock *Unwind;
  llvm::DenseMap<llvm::Type *, llvm::Value *> Scratch;
};

} // namespace tmlower
