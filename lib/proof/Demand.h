// Finds the walks of each pattern that can be part of a closed one.
#pragma once

#include "proof/Patterns.h"

namespace tmlower::proof {

/// For each pattern, the sites between which its walks may be part of a closed
/// walk of \p Root. Of size zero for a pattern that Root does not use.
std::vector<Relation> demandOf(const Patterns &P, PatternId Root,
                               unsigned NumSites);

} // namespace tmlower::proof
