// Power, in 64-bit mode and little-endian.
#pragma once

#include "arch/Architecture.h"

namespace tmlower::power {

/// All but what its file says.
Architecture description();

} // namespace tmlower::power
