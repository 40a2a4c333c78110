// The source's own positions and names, for messages.
#pragma once

#include "support/Error.h"

namespace llvm {
class Function;
class GlobalValue;
class Instruction;
} // namespace llvm

namespace tmlower {

/// The line is zero if the IR does not say.
SourcePosition positionOf(const llvm::Instruction &I);
SourcePosition positionOf(const llvm::Function &F);
std::string fileAndLine(const SourcePosition &Where);
/// The name of the function that \p F is, or is a clone of, as users write it.
std::string sourceName(const llvm::GlobalValue &F);

} // namespace tmlower
