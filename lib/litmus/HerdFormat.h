// Prints a test's outcomes as herd7 does.
#pragma once

#include "litmus/Enumerator.h"

namespace tmlower::litmus {

/// What a final state has before and after the value of a place.
std::pair<std::string, std::string> textAround(const Test &Run, Place Where);
std::string showState(const Test &Run, const std::vector<Value> &State);
/// "Never", "Sometimes" or "Always".
const char *observation(const Outcomes &Found);
bool claimHolds(const Test &Run, const Outcomes &Found);
std::string herdReport(const Test &Run, const Outcomes &Found);

} // namespace tmlower::litmus
