// Answers a question for every size: by a proof, by a counterexample that a
// failed proof leads to, or else by a bounded search.
#pragma once

#include "search/Driver.h"

namespace tmlower {

/// An ordinary search, unless the options ask for every size.
SearchResult decide(const Problem &Asked, const SearchOptions &Options);

/// Searches only the programs, or executions, with those operations.
SearchResult searchSketch(const Problem &Asked, const Sketch &Operations,
                          SearchOptions Options);

} // namespace tmlower
