// Turns what the front end says of functions and calls into attributes.
#pragma once

namespace llvm {
class Module;
} // namespace llvm

namespace tmlower {

/// Says whether any function had an annotation of ours.
bool takeAnnotations(llvm::Module &M);
/// Marks the calls through pointers to pure functions.
void takePurePointers(llvm::Module &M);

} // namespace tmlower
