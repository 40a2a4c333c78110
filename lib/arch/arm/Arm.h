// AArch64, in user mode and little-endian.
#pragma once

#include "arch/Architecture.h"

namespace tmlower::arm {

const Architecture &description();

} // namespace tmlower::arm
