// What speculation must undo when it goes wrong (Maessen and Arvind 2007, §5).
#pragma once

#include "cat/Model.h"

namespace tmlower::operational {

/// Each minimal set of loads whose erasure, with all that depends on them,
/// makes
/// \p X consistent. Only the order that loads reveal counts, not X's co.
std::vector<std::vector<unsigned>> minimalRollBacks(const cat::Model &M,
                                                    const Execution &X);

} // namespace tmlower::operational
