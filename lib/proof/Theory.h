// All that a proof takes to be true of executions, as two tables.
#pragma once

#include "proof/Link.h"

#include <optional>
#include <set>
#include <string>
#include <vector>

namespace tmlower::proof {

/// A fact about the runs that the target allows. Only the prover's own check
/// of it lets anything use it.
enum class Lemma {
  /// Only fences of its own row stand between the halves of an update.
  WholeUpdates,
  /// Program order at one location agrees with coherence order.
  Coherence,
  /// No write stands between those halves in coherence order.
  Atomicity,
  /// Communication that leaves a transaction never comes back to it.
  Isolation,
  /// Takings and releases of the lock alternate.
  LockOrder
};
using Lemmas = std::set<Lemma>;

/// It is true of any two points, in either direction.
struct Implication {
  Link If, Then;
  std::optional<Lemma> Needs = {};
};

/// The ends of any walk of this form are in the relation that it defines.
struct Rule {
  std::string Defines;
  /// In cat's syntax. A fact's name is one edge, and so is "any".
  std::string Walk;
  std::optional<Lemma> Needs = {};
};

struct Theory {
  std::vector<Implication> Implications;
  /// All the rules for one name stand before any use of it.
  std::vector<Rule> Rules;
  /// The lemmas that a proof tries to establish.
  Lemmas Sought = {Lemma::WholeUpdates, Lemma::Coherence, Lemma::Atomicity,
                   Lemma::Isolation, Lemma::LockOrder};

  static Theory standard();
  /// Less all that needs some other lemma.
  Theory given(const Lemmas &Established) const;
  /// \p Known with all that follows from it; nothing if it cannot be.
  std::optional<Link> consequences(Link Known) const;
};

} // namespace tmlower::proof
