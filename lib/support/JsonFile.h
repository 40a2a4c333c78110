// Reads a stored result or checkpoint.
#pragma once

#include "llvm/Support/JSON.h"

namespace tmlower {

/// Throws InputError.
llvm::json::Value readJsonFile(const std::string &Path);

} // namespace tmlower
