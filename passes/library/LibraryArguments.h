// Reads a call of a library function by what its entry says of the arguments.
#pragma once

#include "passes/library/Library.h"

#include "llvm/IR/IRBuilder.h"

namespace tmlower {

/// An argument of \p Call, counted as in LibraryFunctions.def.
llvm::Value *libraryArgument(const llvm::CallBase &Call, unsigned Index);

/// Why the call cannot be undone, to follow the function's name, or null.
const char *whyCallIsUnsafe(const llvm::CallBase &Call,
                            const LibraryFunction &Entry);

/// Emits, before \p Call, the number of bytes that it may touch there.
llvm::Value *bytesOf(llvm::CallBase &Call, const ArgumentRange &Place);

/// Whether time_t has 64 bits, as it has on x32 too.
bool hasWideTime(const llvm::Module &M);
unsigned longDoubleBytes(const llvm::Module &M);

} // namespace tmlower
