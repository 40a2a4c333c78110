// The one judgement of what a call means inside a transaction. The safety check
// and the instrumentation both follow it.
#pragma once

#include "passes/library/Library.h"
#include "passes/outline/Outline.h"

#include "llvm/Analysis/TargetLibraryInfo.h"
#include "llvm/IR/InstrTypes.h"

namespace tmlower {

struct Callee {
  enum Kind {
    /// Target is to be instrumented.
    Cloned,
    /// Target is the runtime's, and knows of transactions.
    StandIn,
    /// Target is called as it is, with what Entry says that it needs.
    Library,
    /// Target, which may be a wrapper or null for a pointer, is called as it
    /// is.
    Pure,
    /// Target is called as it is, and is no part of the transaction.
    Outside,
    /// Target's clone, if it has one, is in another module.
    External,
    /// Target is to be instrumented, but the linker may choose another.
    Replaceable,
    /// Target is a resolver, which chooses among versions of a function.
    Resolved,
    Indirect,
    Unsafe
  };

  Kind What;
  llvm::Function *Target = nullptr;
  const LibraryFunction *Entry = nullptr;
  /// Why an unsafe callee is so, to follow its name.
  const char *Why = nullptr;
};

/// What some uninstrumented code may do, with all that it calls.
struct PlainEffects {
  /// Open code may run a block unseen, if only in a replaced allocator.
  bool mayRunBlock() const { return IsOpen || RunsBlock; }

  /// The code may throw or allocate, or has a callee with no body in sight.
  bool IsOpen = false;
  /// The code may call what is neither in sight nor a safe library function.
  bool RunsUnknown = false;
  /// Some of that unknown code may be the program's, and not the C library's.
  bool RunsUnseenProgram = false;
  bool RunsBlock = false, TouchesMemory = false, UsesAtomics = false;
};

class Callees {
public:
  Callees(llvm::Module &M, const Blocks &Bodies);

  Callee classify(llvm::GlobalValue &Named);
  Callee classify(const llvm::CallBase &Call);
  const Block *blockOf(llvm::Function &F) const;
  /// The effects of calling \p Roots, in which null stands for a pointer.
  PlainEffects effectsOf(llvm::ArrayRef<llvm::Function *> Roots);
  PlainEffects effectsOf(llvm::Function *Root);
  /// Whether the call needs more than a reader's share of the lock, apart from
  /// what a callee that is cloned does. Whatever is unknown needs more.
  bool mayChange(const Callee &To);
  /// For the optimiser: only the library functions that keep their meaning.
  llvm::TargetLibraryInfoImpl knownToOptimiser();

private:
  Callee judge(llvm::Function &F);
  const LibraryFunction *entryOf(llvm::Function &F) const;

  llvm::Module &M;
  const Blocks &Bodies;
  llvm::TargetLibraryInfoImpl Standard;
  llvm::DenseMap<llvm::Function *, Callee> Known;
  llvm::DenseMap<llvm::Function *, PlainEffects> KnownEffects;
};

/// Sees through aliases and mismatched prototypes; null for any other call.
llvm::Function *directCallee(const llvm::CallBase &Call);
/// Whether \p F is __attribute__((const)), and so writes at most its result.
bool isConstant(const llvm::Function &F);
/// The source asks for a clone that other modules can call.
bool isAnnotatedForCloning(const llvm::Function &F);
bool isDeclaredSafe(const llvm::Function &F);
/// The functions that a resolver may choose.
llvm::SmallVector<llvm::Function *> versionsOf(llvm::Function &Resolver);
/// For a throw, the destructor that it names; otherwise null.
llvm::Function *destructorOfThrown(const llvm::CallBase &Call);
/// Whether this is a retry, or a cancel of more than the innermost block.
bool undoesOuterBlock(const llvm::CallBase &Call);

} // namespace tmlower
