// The names of C's integer types, as a 64-bit Linux has them.
#pragma once

#include "isa/Value.h"

#include "llvm/ADT/StringRef.h"

#include <optional>

namespace tmlower::litmus {

/// A name from <stdint.h>, <stddef.h>, <stdbool.h> or <stdatomic.h>.
std::optional<isa::IntType> standardType(llvm::StringRef Name);
/// Declares all of those, and the limits of the exact-width ones.
std::string standardTypedefs();
/// In C's own keywords.
std::string spelling(isa::IntType Type);

} // namespace tmlower::litmus
