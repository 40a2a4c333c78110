// Puts the runtime into a module, and calls it from there.
#pragma once

#include "llvm/IR/IRBuilder.h"
#include "llvm/IR/Module.h"

namespace tmlower {

/// Its definitions merge with other modules' unless \p KeepPrivate. The ones
/// that nothing uses can be dropped.
void linkRuntime(llvm::Module &M, bool KeepPrivate);

/// Gives a definition the linkage of the runtime's own.
void adoptIntoRuntime(llvm::GlobalObject &Definition, bool KeepPrivate);

/// Calls "__tmlower_" + \p Name, widening or narrowing integers to fit.
llvm::CallInst *callRuntime(llvm::IRBuilderBase &B, llvm::StringRef Name,
                            llvm::ArrayRef<llvm::Value *> Arguments = {});

/// Has the module tell the process of its clones while it is loaded.
void registerModule(
    llvm::Module &M,
    llvm::ArrayRef<std::pair<llvm::Constant *, llvm::Constant *>> Clones,
    bool RollsBack);

} // namespace tmlower
