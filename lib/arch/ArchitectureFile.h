// Reads the file that lists an architecture's instructions.
#pragma once

#include "arch/Architecture.h"

#include <memory>

namespace tmlower {

/// Adds what the file says to \p Known. Throws InputError.
std::unique_ptr<Architecture> parseArchitecture(const SourceText &Source,
                                                const Architecture &Known);
/// Empty unless \p Source looks like such a file.
std::string nameOfArchitectureIn(const SourceText &Source);

} // namespace tmlower
