// Lists the kinds of event that the executions of a search can have.
#pragma once

#include "encoding/ExecutionFeatures.h"

namespace tmlower {

/// The tags of each event that is in no read-modify-write, and of the two
/// halves of each read-modify-write.
std::vector<std::vector<TagSet>> eventForms(const ExecutionFeatures &Features);

} // namespace tmlower
