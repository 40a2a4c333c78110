// The walks that stand for one edge between two events.
#pragma once

#include "proof/Bounds.h"
#include "proof/Patterns.h"

#include <functional>

namespace tmlower::proof {

/// A relation, as walks: for each of its pairs of which the given facts are
/// true, the execution holds one of them.
using Walks = std::function<PatternId(Link)>;

class Steps {
public:
  Steps(const Alphabet &Letters, const Theory &Using, Patterns &P)
      : Letters(Letters), Using(Using), P(P) {}

  /// One edge, which says no more than follows from \p Pairs.
  PatternId edge(const PairSet &Pairs);
  /// The same, split into cases by thread, row and block.
  PatternId cases(const PairSet &Pairs) { return split(Pairs, 0, false); }
  /// In compiled code, those of program order also have the walk through the
  /// rest of both rows, and through the rows between transactions.
  Walks between(Link Edge, const SiteSet &From, const SiteSet &To);
  /// From one point of a piece to a later one, by way of any that are between.
  PatternId within(const Piece &Of, unsigned First, unsigned Last);
  /// In compiled code: from each event of an operation to the gap after it, and
  /// from the gap before it.
  PatternId toGap() { return acrossRows(true); }
  PatternId fromGap() { return acrossRows(false); }

  Walks either(Walks A, Walks B);
  Walks then(Walks A, Walks B);
  Walks plus(Walks Step);
  /// \p Walk, with an edge beside it that has what \p Wanted says is true.
  PatternId informed(PatternId Walk, Link Wanted);

private:
  PatternId split(const PairSet &Pairs, size_t NumDecided, bool ThroughRows);
  PatternId throughRows(const PairSet &Pairs);
  PatternId acrossRows(bool Leaving);
  PatternId acrossBlocks(Piece::Role Boundary);

  const Alphabet &Letters;
  const Theory &Using;
  Patterns &P;
  std::map<std::tuple<const Piece *, unsigned, unsigned>, PatternId> Within;
};

} // namespace tmlower::proof
