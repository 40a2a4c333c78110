// Bounds a relation, or its complement, from above by a union of simple cases.
#pragma once

#include "proof/Bounds.h"

#include <map>

namespace tmlower::proof {

/// Those of Pairs that are in each of the nodes Also.
struct Clause {
  PairSet Pairs;
  std::vector<cat::NodeId> Also = {};
};

class Cover {
public:
  Cover(const cat::Model &Source, const Alphabet &Letters, const Bounds &Kinds)
      : M(Source), Letters(Letters), Kinds(Kinds),
        All(Letters.events(Side::Source)) {}

  /// Each pair of events that is \p Inside the node, or else is outside it, is
  /// in one of these.
  const std::vector<Clause> &of(cat::NodeId Id, bool Inside);

private:
  std::vector<Clause> find(cat::NodeId Id, bool Inside);
  std::vector<Clause> complementOf(const PairSet &Pairs) const;
  std::vector<Clause> whole(cat::NodeId Id, bool Inside) const;

  const cat::Model &M;
  const Alphabet &Letters;
  const Bounds &Kinds;
  SiteSet All;
  std::map<std::pair<cat::NodeId, bool>, std::vector<Clause>> Known;
};

} // namespace tmlower::proof
