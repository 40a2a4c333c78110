// Names events, the same way in pictures, text and JSON.
#pragma once

#include "execution/Execution.h"

namespace tmlower {

/// The letter that names an event in pictures and text.
std::string eventName(const Execution &X, unsigned Index);
/// As in "W.release x=1".
std::string describeEvent(const Execution &X, unsigned Index);

} // namespace tmlower
