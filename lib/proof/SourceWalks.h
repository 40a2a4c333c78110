// The source's side of a proof: for each relation of its model, walks through
// the target's execution such that every pair in the relation has one.
#pragma once

#include "proof/Cover.h"
#include "proof/Steps.h"

namespace tmlower::proof {

/// Ways to learn more of a pair, each of which costs time.
struct Tactics {
  /// Two accesses to one location are ordered by communication.
  bool SplitsLocations = false;
  /// Only runs with no race count, so what would race is ordered otherwise.
  bool ExcludesRaces = false;
};

/// Answers whether the target rules out every closed walk that is one of There
/// and then one of Back.
class Refuter {
public:
  virtual ~Refuter() = default;
  /// By what is proved already.
  virtual bool isRefuted(PatternId There, PatternId Back) const = 0;
  /// By a proof, if need be. \p Claim says it in words.
  virtual bool refutes(PatternId There, PatternId Back,
                       const std::string &Claim) = 0;
};

class SourceWalks {
public:
  /// Where a load writes back, Atomicity must be \p Established.
  SourceWalks(const cat::Model &Source, const Alphabet &Letters,
              const Theory &Using, const Lemmas &Established, Patterns &P,
              Refuter &Facts);

  PatternId of(cat::NodeId Id, Tactics Chosen);
  /// Each execution that fails the check has a closed walk of these in turn:
  /// once round, or for "acyclic" any number of times.
  std::vector<PatternId> failuresOf(const cat::Check &Axiom, Tactics Chosen);

private:
  PatternId of(cat::NodeId Id, Link Wanted);
  PatternId find(cat::NodeId Id, Link Wanted);
  Walks walksOf(cat::NodeId Id) {
    return [this, Id](Link Wanted) { return of(Id, Wanted); };
  }
  std::optional<PatternId> withAbsorbedSteps(cat::NodeId Id);
  Walks given(Base Relation);
  Walks givenWithoutRaces(Base Relation);
  /// One or more edges of rf, co and fr.
  PatternId communication();
  PatternId narrowed(const Walks &Whole, const std::vector<Clause> &Cases,
                     Link Wanted);
  PatternId withCoherenceOrder(const Walks &Whole, Link Wanted,
                               const std::string &Name);
  std::optional<Walks> withLockOrder(cat::NodeId Id);
  bool refutes(PatternId There, PatternId Back, const std::string &Claim);
  std::string nameOf(cat::NodeId Id) const;

  const cat::Model &M;
  const Alphabet &Letters;
  Lemmas Established;
  Patterns &P;
  Refuter &Facts;
  Bounds Kinds;
  Cover Covers;
  Steps S;
  SiteSet Events;
  Tactics Use;
  /// While a recursion is open its patterns lack walks, and so show nothing.
  unsigned OpenRecursions = 0;
  std::map<std::tuple<cat::NodeId, Link, bool, bool>, PatternId> Known;
};

} // namespace tmlower::proof
