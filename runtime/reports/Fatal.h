// Stops a program that cannot go on correctly, and says where and why.
#pragma once

#include "runtime/core/Frame.h"

namespace tmlower::runtime {

[[noreturn, gnu::cold]] void fatalIn(const Site &Block, const char *Cause);
[[noreturn, gnu::cold]] void
fatalAfterUnsafeStep(const Thread &T, const Site &Block, const char *Cause);
[[noreturn, gnu::cold]] void fatalAbout(void *Function, const char *Cause);

} // namespace tmlower::runtime
