// How code for each target calls Linux.
#pragma once

#include "llvm/IR/IRBuilder.h"

namespace llvm {
class Triple;
} // namespace llvm

namespace tmlower {

/// \p Arguments are an abi::SystemCall and six words. Gives the result, with an
/// error as its negative number, or null if the target's way is not known.
llvm::Value *emitSystemCall(llvm::IRBuilderBase &B,
                            llvm::ArrayRef<llvm::Value *> Arguments);

/// The number that the C library's syscall takes for a futex, or else zero.
int futexCall(const llvm::Triple &Target);

} // namespace tmlower
