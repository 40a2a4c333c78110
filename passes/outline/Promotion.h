// Moves a function's locals into registers before its blocks are outlined.
#pragma once

#include "llvm/IR/PassManager.h"

namespace tmlower {

/// Locals in registers need no barriers, and an attempt that is abandoned never
/// hands them back. But an exception does, so atomic_cancel keeps them in
/// memory.
void promoteLocals(llvm::Function &F, llvm::FunctionAnalysisManager &Analyses);

} // namespace tmlower
