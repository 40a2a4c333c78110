// Sees what a path's conditions already say of another, so that it need not
// fork where one way cannot be taken. Seeing less would change no answer.
#pragma once

#include "litmus/Paths.h"

#include <optional>

namespace tmlower::litmus {

/// The same claim, about the comparison behind any flags and negations.
Path::Condition simplified(const Path &In, Path::Condition Claim);

/// Whether the term is nonzero, if that plainly follows from the conditions.
std::optional<bool> impliedTruth(const Path &In, unsigned Term);

} // namespace tmlower::litmus
