// Looks in the target's whole automaton for a run that rules one walk out.
#pragma once

#include "proof/Saturation.h"

#include "llvm/ADT/STLFunctionalExtras.h"

#include <set>

namespace tmlower {

using StateSet = std::set<proof::Automaton::State>;

/// The states of such a run, which leaves \p Preferred as seldom as it can.
/// \p Tick is called often, and may throw.
std::optional<StateSet> findRun(proof::Automaton &Target,
                                const proof::Walk &Closed,
                                const StateSet &Preferred,
                                llvm::function_ref<void()> Tick);

} // namespace tmlower
