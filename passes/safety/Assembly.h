// The inline assembly that a transaction may run, for both sides of the plugin.
#pragma once

#include "llvm/ADT/StringRef.h"

namespace tmlower {

bool hasNoInstruction(llvm::StringRef Text);
/// Whether \p Text has no instruction, or only ones that change nothing but
/// registers.
bool isHarmlessAssembly(llvm::StringRef Text);

} // namespace tmlower
