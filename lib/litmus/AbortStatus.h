// What a hardware transaction's status register holds after an abort.
#pragma once

#include "support/Arch.h"

#include <cstdint>

namespace tmlower::litmus {

/// EAX, the upper half of TEXASR, or TSTART's result, after an explicit abort.
constexpr int64_t cancelStatus(Arch Target, int64_t Code) {
  return Target == Arch::ARMv8 ? 1 << 16 | Code : (Code & 0xFF) << 24 | 1;
}

/// The same after any other abort. Real processors say more about the cause.
constexpr int64_t conflictStatus(Arch Target) {
  return Target == Arch::ARMv8 ? 1 << 17 : 0;
}

} // namespace tmlower::litmus
