// Keeps alloca()'s memory alive after the block that asked for it.
#pragma once

namespace llvm {
class Function;
} // namespace llvm

namespace tmlower {

/// A block's body gets a frame of its own, so the memory is taken from the
/// heap, and freed when \p F returns. Arrays of variable length stay on the
/// stack.
void moveAllocasToHeap(llvm::Function &F);

} // namespace tmlower
