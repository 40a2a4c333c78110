// What the kinds of two events alone tell of each relation in a model.
#pragma once

#include "cat/Model.h"
#include "proof/Alphabet.h"

namespace tmlower::proof {

/// Pairs of points with these facts, and of these kinds.
struct PairSet {
  Link Edge;
  SiteSet From, To;
};

/// Each pair of a built-in relation is in Pairs.
struct Meaning {
  PairSet Pairs;
  /// The converse holds too.
  bool IsExact = true;
};
Meaning meaningOf(Base Relation, const Alphabet &Letters, Side Of);

class Bounds {
public:
  Bounds(const cat::Model &M, const Alphabet &Letters, const Theory &Using,
         Side Of);

  /// It relates no two different events.
  bool isSet(cat::NodeId Id) const { return IsSet[Id]; }
  /// The sites whose every event the node relates to itself.
  SiteSet surelyIn(cat::NodeId Id) const;
  /// No pair of the node starts, or ends, at any other site.
  SiteSet mayStart(cat::NodeId Id) const;
  SiteSet mayEnd(cat::NodeId Id) const;

private:
  void addGiven(Base Relation);
  void addOperator(const cat::Node &N);

  const Alphabet &Letters;
  const Theory &Using;
  Side Of;
  std::vector<bool> IsSet;
  /// For each node, the pairs of sites of which some events may be related, and
  /// those that are related in every run of the piece that has both.
  std::vector<Relation> May, Must;
  Relation SamePiece;
};

} // namespace tmlower::proof
