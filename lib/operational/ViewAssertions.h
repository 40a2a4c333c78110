// What TARO's view assertions say of a state (Dalvandi and Dongol 2022, §5.1).
#pragma once

#include "operational/Tms2State.h"

namespace tmlower::operational {

struct ObservedState {
  const litmus::Test &Run;
  const std::vector<bool> &IsTransactional;
  const Tms2State &Now;
};

bool holdsIn(const ObservedState &Where, const isa::MicroOp &Observe,
             const std::vector<Value> &Arguments);

} // namespace tmlower::operational
