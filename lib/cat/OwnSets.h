// Compares the sets that an architecture's file names with those that models
// look at.
#pragma once

#include "cat/Model.h"

namespace tmlower::cat {

/// A line of warning for each set that none of \p Models can see.
std::string unusedSetWarnings(const Architecture &Language,
                              const std::vector<const Model *> &Models);

} // namespace tmlower::cat
