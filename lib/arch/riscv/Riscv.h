// RV64.
#pragma once

#include "arch/Architecture.h"

namespace tmlower::riscv {

/// All but what its file says.
Architecture description();

} // namespace tmlower::riscv
