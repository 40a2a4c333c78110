// Can critical sections, some locked and some elided, fail to be serialisable?
#pragma once

#include "cat/Model.h"
#include "search/Problem.h"

namespace tmlower {

/// Throws InputError if the question is vacuous or does not make sense.
std::unique_ptr<Problem> makeElisionProblem(Mapping Map, cat::Model Target,
                                            Reductions Wanted);

} // namespace tmlower
