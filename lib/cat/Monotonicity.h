// Works out from a model's text how its checks respond to a change in the
// execution. A "no" may be overcautious; a "yes" is always right.
#pragma once

#include "cat/Model.h"

namespace tmlower::cat {

/// Changing an event's tags so never makes an inconsistent execution
/// consistent, nor a race-free one racy.
bool retaggingStrengthens(const Model &M, TagSet From, TagSet To);

/// Adding edges to \p Which never makes an inconsistent execution consistent.
bool edgesStrengthen(const Model &M, Base Which);

/// For each check, whether it goes on failing as edges are added to rf and co.
std::vector<bool> staysBrokenWithMoreCommunication(const Model &M);

/// Races arise only from missing communication, never from more of it.
bool communicationOnlyRemovesRaces(const Model &M);

/// A consistent execution stays so when events are taken out of it.
bool survivesRemoval(const Model &M);

} // namespace tmlower::cat
