// x86: Intel syntax for "X86" tests, and AT&T syntax for "X86_64" ones.
#pragma once

#include "arch/Architecture.h"

namespace tmlower::x86 {

/// All but what its file says.
Architecture description();

} // namespace tmlower::x86
