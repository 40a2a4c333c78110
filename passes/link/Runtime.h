// Puts the runtime into a module, and calls it from there.
#pragma once

#include "passes/link/RuntimeAttributes.h"

#include "llvm/IR/IRBuilder.h"
#include "llvm/IR/Module.h"

namespace tmlower {

/// The copy of the runtime in one module.
class LinkedRuntime {
public:
  /// The runtime's functions merge with other modules' unless \p KeepPrivate.
  /// The ones that nothing uses can be dropped.
  LinkedRuntime(llvm::Module &M, bool KeepPrivate);

  /// Gives a definition the linkage and attributes of the runtime's own.
  void adopt(llvm::GlobalObject &Definition);
  /// An internal function with no body yet, compiled as the runtime is.
  llvm::Function *createFunction(llvm::FunctionType *Type,
                                 const llvm::Twine &Name) const;
  /// Has the runtime compiled quickly, under names of its own.
  void serveOnlySpares() { ServesOnlySpares = true; }
  /// Puts the ABI's version into the symbols, so that the linker cannot merge
  /// two releases. Nothing finds the runtime by name after this.
  void seal();
  /// Whether other modules have the same runtime, and so the same clones.
  bool isShared() const { return !KeepPrivate; }

  llvm::Module &M;
  /// The functions whose address the program takes, not counting the runtime.
  std::vector<llvm::WeakTrackingVH> AddressTaken;

private:
  RuntimeAttributes Attributes;
  bool KeepPrivate, ServesOnlySpares = false;
  std::vector<llvm::GlobalObject *> Definitions;
};

/// Calls "__tmlower_" + \p Name, widening or narrowing integers to fit.
llvm::CallInst *callRuntime(llvm::IRBuilderBase &B, llvm::StringRef Name,
                            llvm::ArrayRef<llvm::Value *> Arguments = {});

/// Leaves \p F out of the optimiser's pipeline.
void compileQuickly(llvm::Function &F);

/// Lets the linker drop \p Definition, whatever the options were.
void putInOwnSection(llvm::GlobalObject &Definition);

/// A string for the runtime to print.
llvm::Constant *runtimeText(llvm::Module &M, llvm::StringRef Text);

} // namespace tmlower
