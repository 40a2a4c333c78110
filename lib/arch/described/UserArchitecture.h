// The architectures that users describe in files of their own.
#pragma once

#include "arch/Architecture.h"

#include <memory>

namespace tmlower {

// These throw InputError. Files that say the same give the same architecture,
// which lasts as long as the process.
const Architecture *adoptArchitecture(const SourceText &Source);
/// A shipped name, or a path from the file of \p Where.
const Architecture *loadArchitecture(const std::string &NameOrPath,
                                     const SourcePosition &Where);
/// Among the files in the folder of \p File, and then among those adopted. Null
/// if there is none of that name.
const Architecture *findArchitectureNear(const std::string &File,
                                         llvm::StringRef Name);
/// Shipped or adopted. Null if there is none.
const Architecture *architectureNumbered(int64_t Number);

/// Reads it without adopting it.
std::unique_ptr<Architecture> parseUserArchitecture(const SourceText &Source);

} // namespace tmlower
