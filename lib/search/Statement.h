// A question as the prover takes it, and what is said of an answer for every
// size.
#pragma once

#include "cat/Model.h"
#include "proof/Alphabet.h"

#include <functional>
#include <memory>

namespace tmlower {

class Problem;

/// Source allows each execution that Target does. It points into its Problem.
struct Statement {
  const cat::Model *Source, *Target;
  const Architecture *Language;
  /// Not to be called if there is an Obstacle.
  std::function<proof::Alphabet()> Letters;
  /// How far a search soon gets, if there is no proof.
  unsigned Bound;
  std::vector<std::string> NotCovered;
  /// Null unless it is about compiled code.
  const Mapping *Map = nullptr;
  /// Why no proof can be tried, other than the models.
  std::optional<std::string> Obstacle = {};
  /// Set if the question leaves out runs with a race: it then makes the one
  /// that does not.
  std::function<std::unique_ptr<Problem>()> WithRacyRuns = {};
};

/// For the programs of \p Scope, compiled.
Statement statementAbout(const proof::ProgramScope &Scope,
                         const cat::Model &Source, const cat::Model &Target,
                         unsigned Bound);

struct ProofAccount {
  /// For a proof.
  std::vector<std::string> Axioms, Lemmas, Assumed, NotCovered;
  /// For a counterexample: smaller ones were ruled out.
  bool IsSmallest = false;
  /// For neither: a limit was reached, or this walk was not decided.
  bool WasStopped = false;
  std::string WalkDenies;
  std::vector<std::string> Walk;
};

} // namespace tmlower
