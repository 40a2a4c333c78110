// Decides what instrumented code calls in place of each function, and makes the
// clones that this needs.
#pragma once

#include "passes/Library.h"
#include "passes/Outline.h"

#include "llvm/ADT/SetVector.h"
#include "llvm/IR/Instructions.h"

#include <map>

namespace tmlower {

struct Callee {
  enum Kind {
    /// Target is to be instrumented.
    Cloned,
    /// Target knows of transactions itself.
    Replaced,
    /// Its clone, if it has one, is in another module.
    External,
    /// Call it as it is, by Rule.
    Ruled,
    Unsafe
  };

  Kind What;
  llvm::Function *Target = nullptr;
  LibraryRule Rule = {LibraryRule::Harmless};
};

/// What one instrumented function does, not counting its callees.
struct Effects {
  unsigned Reads = 0, Writes = 0;
  /// It needs more than a reader's share of the lock.
  bool Changes = false;
  bool CallsUnknown = false, CallsIndirectly = false, RollsBack = false;
  /// Why it goes irrevocable, or empty.
  std::string Unsafe;
  llvm::SmallSetVector<llvm::Function *, 4> Callees;
};

class Cloner {
public:
  Cloner(llvm::Module &M, const Blocks &Bodies,
         llvm::FunctionAnalysisManager &Analyses)
      : M(M), Bodies(Bodies), Analyses(Analyses) {}

  Callee classify(llvm::Function &F);
  /// The clone, which finish() will instrument.
  llvm::Function *cloneOf(llvm::Function &Original);
  void noteIndirectCall(llvm::FunctionType *Type) {
    IndirectTypes.insert(Type);
  }
  const Block *blockOf(llvm::Function &F) const;

  /// Instruments all that the blocks reach and other modules may ask for.
  void finish();
  /// The effects of a clone and of all that it calls.
  Effects totalEffects(llvm::Function &Clone) const;
  bool anyRollsBack() const;
  /// The functions that a pointer may lead to, with what to call instead.
  std::vector<std::pair<llvm::Constant *, llvm::Constant *>> table() const;

private:
  llvm::Function *prepare(llvm::Function &Original);
  void inlineSmallCallees(llvm::Function &Copy);
  bool mayReachBlock(llvm::Function &Pure) const;
  void exportClones();
  void clonePointerTargets();

  llvm::Module &M;
  const Blocks &Bodies;
  llvm::FunctionAnalysisManager &Analyses;
  llvm::MapVector<llvm::Function *, llvm::Function *> Copies;
  /// The copies that are optimised and not yet instrumented.
  llvm::SmallPtrSet<llvm::Function *, 32> Inlinable;
  llvm::SetVector<llvm::Function *> Wanted, PointerTargets;
  std::map<llvm::Function *, Effects> Instrumented;
  llvm::SmallPtrSet<llvm::FunctionType *, 8> IndirectTypes;
};

} // namespace tmlower
