// Runs the prover alone, without the bounded search that guards its verdict.
#pragma once

#include "search/Problem.h"
#include "unbounded/StateSearch.h"

namespace tmlower::test {

/// \p Tick is called often, and may throw.
inline proof::Proof proveUnguarded(
    const Problem &Asked,
    const proof::Theory &Using = proof::Theory::standard(),
    const std::function<void()> &Tick = [] {}) {
  Statement Claimed = Asked.statement();
  proof::Alphabet Letters = Claimed.Letters();
  StateSearch Guide({[&](const std::string &) { Tick(); },
                     [](const StateSearch::DeadEnd &) {}});
  return prove({Letters, *Claimed.Source, *Claimed.Target,
                bool(Claimed.WithRacyRuns), Using},
               Guide);
}

} // namespace tmlower::test
