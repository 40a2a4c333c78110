// What in IR cannot be undone, or cannot be cloned.
#pragma once

namespace llvm {
class Function;
class Instruction;
class Value;
} // namespace llvm

namespace tmlower {

/// Whether \p I is a call of something other than a builtin or assembly.
bool isOrdinaryCall(const llvm::Instruction &I);
/// What makes an instruction that is no ordinary call unsafe, or null.
const char *hazardOf(const llvm::Instruction &I);
/// Why a copy of the function would not behave as it does, or null.
const char *whyNotCloned(const llvm::Function &F);
/// The counters of coverage and profiling count attempts too.
bool isToolData(const llvm::Value *Pointer);

} // namespace tmlower
