// Barriers as calls of the runtime that pass values in registers.
#pragma once

#include "passes/link/Runtime.h"

namespace tmlower {

/// Whether the runtime has a barrier that passes in a register what \p Access
/// loads or stores.
bool fitsRegister(const llvm::Instruction &Access);

/// Emits the call that does what \p Access does, or nothing once the attempt
/// has been abandoned. Gives the value that is loaded, or else the call.
llvm::Instruction *callForAccess(llvm::IRBuilderBase &B,
                                 llvm::Instruction &Access,
                                 llvm::Value *Thread);

/// The first instruction after \p Done that must not run in an abandoned
/// attempt, or null if another barrier of this kind comes first.
llvm::Instruction *nextToGuard(llvm::Instruction &Done);

} // namespace tmlower
