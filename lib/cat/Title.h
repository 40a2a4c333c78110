// Reads from a model's title which architecture it is for.
#pragma once

#include "arch/Architecture.h"
#include "support/Error.h"

#include <vector>

namespace tmlower::cat {

/// Empty if \p Title names no architecture. Throws InputError at \p Where if it
/// names only those that no test or search can be about.
std::vector<const Architecture *>
titledLanguages(const std::vector<std::string> &Title,
                const SourcePosition &Where);

} // namespace tmlower::cat
