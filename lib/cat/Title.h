// Reads from a model's title which architecture it is for.
#pragma once

#include "arch/Architecture.h"
#include "support/Error.h"

#include <vector>

namespace tmlower::cat {

/// The architecture that stands alone and whose sets a model sees, or null.
/// \p Near is the model's file, if a user wrote it.
const Architecture *aloneFor(const std::vector<std::string> &Title,
                             const Architecture *For, const std::string &Near,
                             const SourcePosition &Where);

/// Empty if \p Title names no architecture. Throws InputError at \p Where if it
/// names only those that no test or search can be about.
std::vector<const Architecture *>
titledLanguages(const std::vector<std::string> &Title,
                const Architecture *Alone, const SourcePosition &Where);

} // namespace tmlower::cat
