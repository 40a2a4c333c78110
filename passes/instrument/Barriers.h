// Emits the barriers of one clone.
#pragma once

#include "passes/clone/Effects.h"
#include "passes/instrument/Ranges.h"
#include "passes/safety/Callees.h"

#include "llvm/IR/IntrinsicInst.h"

namespace tmlower {

class Barriers {
public:
  /// Finds the accesses that need a barrier, before anything is changed. A
  /// spare clone is one that no block of its own file calls.
  Barriers(llvm::Function &F, Callees &Calls, Effects &Result, bool IsSpare);

  void emitAll();
  /// Calls the runtime before \p Before, with the thread as first argument.
  llvm::Value *call(llvm::Instruction *Before, llvm::StringRef Name,
                    llvm::ArrayRef<llvm::Value *> Arguments = {});
  /// Calls the runtime, and returns from the clone if that abandons the
  /// attempt.
  llvm::Value *callChecked(llvm::Instruction *Before, llvm::StringRef Name,
                           llvm::ArrayRef<llvm::Value *> Arguments = {});
  /// Returns from the clone here if the attempt has been abandoned.
  void returnIfUnwinding(llvm::Instruction *Before);
  /// A place before \p Before that is skipped where no write is logged.
  llvm::Instruction *unlessWritesAreDirect(llvm::Instruction &Before);
  /// A place that is reached only when \p Call has just returned.
  static llvm::Instruction *pointAfter(llvm::CallBase &Call);
  /// A slot on the stack, which other uses share unless it is given an
  /// alignment.
  llvm::Value *temporary(llvm::Type *Of, llvm::MaybeAlign Alignment = {});
  llvm::Value *sizeOf(llvm::Type *Of) const;

private:
  struct Bulk {
    llvm::MemIntrinsic *At;
    bool ReadsShared, WritesShared;
  };

  void emitAsCalls();
  void emitInlineLoads();
  void emitInline(const LoadGroup &Group, llvm::Value *Filter, bool ListsReads);
  void emitLoad(llvm::LoadInst &Load);
  void emitStore(llvm::StoreInst &Store);
  void emitBulk(const Bulk &Copy);
  void emitByValue(llvm::Use &Argument);

  llvm::Function &F;
  /// Small code matters more than speed.
  bool IsCompact;
  /// The clone is a whole block that only reads, so its reads need no list
  /// unless it is nested.
  bool OnlyReads;
  SharedAccesses Accesses;
  llvm::SmallVector<Bulk> Bulks;
  llvm::SmallVector<llvm::Use *> ByValue;
  llvm::Value *Thread, *DirectReads, *DirectWrites;
  llvm::BasicBlock *Unwind;
  llvm::DenseMap<llvm::Type *, llvm::Value *> Scratch;
};

} // namespace tmlower
