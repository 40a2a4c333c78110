// Adds moves that change no verdict, but make more summaries comparable.
#pragma once

#include "execution/Relation.h"

namespace tmlower::proof {

/// \p Moves has a relation on the states for each label. A move to a state also
/// becomes one to each state that it simulates, and then the same is done
/// backwards. Neither step makes an endless sequence of labels possible that
/// was not, so a closed walk that now has a run round it had one before.
void addSimulatedMoves(std::vector<Relation> &Moves);

} // namespace tmlower::proof
