// Keeps plain code from seeing an object expire in a block that is then undone.
#pragma once

namespace llvm {
class Module;
} // namespace llvm

namespace tmlower {

/// Whether \p M reads the count of a shared_ptr, as a weak_ptr does.
bool observesCounts(llvm::Module &M);
/// Has \p M read counts through the runtime. Call it once the clones are made.
void observeCountsThroughRuntime(llvm::Module &M);

} // namespace tmlower
