// The va_list of each target, which IR's builtins touch without saying so.
#pragma once

namespace llvm {
class Function;
class Type;
} // namespace llvm

namespace tmlower {

/// An array of as many bytes as a va_list has.
llvm::Type *variadicListType(const llvm::Function &F);

/// Has va_start and va_arg work on a local list, with plain copies to and from
/// the program's own, which then get barriers.
void exposeListAccesses(llvm::Function &F);

} // namespace tmlower
