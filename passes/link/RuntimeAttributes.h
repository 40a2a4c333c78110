// Chooses how the runtime's code is generated in a module.
#pragma once

#include "llvm/IR/Attributes.h"

namespace llvm {
class Module;
} // namespace llvm

namespace tmlower {

/// The linker keeps one file's copy of the runtime for all, so it must run on
/// any processor of the architecture. Yet it must be as hardened as the file.
struct RuntimeAttributes {
  explicit RuntimeAttributes(const llvm::Module &M);

  llvm::AttrBuilder OfFunctions;
  /// False where no baseline is known, and the file's own processor is used.
  bool RunsAnywhere;
};

/// Whether the attribute protects a function, whatever the function does.
bool isHardening(llvm::Attribute Each);

} // namespace tmlower
