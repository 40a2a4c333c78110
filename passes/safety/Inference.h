// With the option `infer`: which functions other files may take to be safe.
#pragma once

#include "llvm/ADT/StringRef.h"

namespace llvm {
class Function;
class Module;
} // namespace llvm

namespace tmlower {

/// Whether \p F was declared or defined in a file that has the option.
bool isInferred(const llvm::Function &F);
bool infersSafety(const llvm::Module &M);
/// Whether \p Symbol is in the C or C++ library, which is never compiled with
/// the option.
bool isOfSystemLibrary(llvm::StringRef Symbol);
bool isOfCLibrary(llvm::StringRef Symbol);
/// Whether \p F is a definition that other files may call by its name.
bool isOfferedToOtherFiles(const llvm::Function &F);

} // namespace tmlower
