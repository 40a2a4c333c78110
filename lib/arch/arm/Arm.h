// AArch64, in user mode and little-endian.
#pragma once

#include "arch/Architecture.h"

namespace tmlower::arm {

/// All but what its file says.
Architecture description();

} // namespace tmlower::arm
