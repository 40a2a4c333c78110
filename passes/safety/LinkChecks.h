// Has the linker refuse a rollback in one file of unsafe code in another.
#pragma once

#include "passes/safety/Irrevocable.h"

namespace tmlower {

void addLinkChecks(llvm::Module &M, const Irrevocable &Found);

} // namespace tmlower
