// Is any race-free program miscompiled under a mapping?
#pragma once

#include "cat/Model.h"
#include "search/Problem.h"

namespace tmlower {

struct MappingQuestion {
  Mapping Map;
  cat::Model Source, Target;
  /// Each block runs in hardware, subscribed to the lock, or under the lock.
  bool Fallback = false;
};

/// Throws InputError if the question is vacuous or does not make sense.
std::unique_ptr<Problem> makeMappingProblem(MappingQuestion Question,
                                            Reductions Wanted);

} // namespace tmlower
