// The barriers of a spare clone: one that is made only because safety is
// inferred, and that no block of its own file calls. Most are never run, so
// they are made to be small and quick to compile.
#pragma once

#include "passes/Runtime.h"

namespace tmlower {

/// Makes \p Access a call of a small function, which does nothing once the
/// attempt has been abandoned. Null for a type that has no such function.
llvm::CallInst *outlineAccess(llvm::Instruction &Access, llvm::Value *Thread);

/// The first instruction after such a call that must not run in an abandoned
/// attempt, or null if another such call comes first.
llvm::Instruction *nextToGuard(llvm::CallInst &Call);

/// Leaves \p F out of the optimiser's pipeline.
void compileQuickly(llvm::Function &F);

} // namespace tmlower
