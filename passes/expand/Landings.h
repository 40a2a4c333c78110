// Tells the runtime where a longjmp lands, if the C library is musl. glibc's
// longjmp runs the handlers of the blocks that it leaves by itself.
#pragma once

namespace llvm {
class Module;
} // namespace llvm

namespace tmlower {

/// Whether \p M is for musl, and calls setjmp.
bool hasLandings(llvm::Module &M);
/// Call it once the clones are made.
void reportLandings(llvm::Module &M);

} // namespace tmlower
