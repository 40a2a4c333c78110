// The target's side of a proof: the walks whose ends are surely in each of its
// relations, whatever else the execution holds, and the closed walks that
// therefore break an axiom.
#pragma once

#include "cat/Syntax.h"
#include "proof/Bounds.h"
#include "proof/Patterns.h"
#include "proof/Terms.h"

#include <map>

namespace tmlower::proof {

class Automaton {
public:
  struct State {
    /// An index of forbidden().
    unsigned Axiom;
    TermId Rest;

    auto operator<=>(const State &) const = default;
  };

  Automaton(const cat::Model &Target, const Alphabet &Letters,
            const Theory &Using);

  Terms &terms() { return T; }
  TermId surelyIn(cat::NodeId Id) { return surelyIn(Id, RecursionDepth); }
  /// The union of the theory's rules for that name.
  TermId rule(const std::string &Name) const;
  /// The target allows no execution in which one of these closes.
  const std::vector<TermId> &forbidden() const { return Forbidden; }
  /// What may be left of the axiom after one edge. A move that \p Restarts
  /// first ends the axiom's walk, and begins it anew. Valid until the next
  /// call.
  llvm::ArrayRef<TermId> after(State Now, const Letter &One, bool Restarts);

private:
  /// How often the body of a "let rec" is unfolded.
  static constexpr unsigned RecursionDepth = 3;

  TermId walksOf(const cat::Expr &Text);
  TermId surelyIn(cat::NodeId Id, unsigned Depth);
  TermId findSurelyIn(cat::NodeId Id, unsigned Depth);
  TermId surelyOutside(cat::NodeId Id);
  TermId findSurelyOutside(cat::NodeId Id);
  TermId given(Base Relation, bool Holds);
  TermId surelyInOr(cat::NodeId Id, cat::NodeId Lifted);
  TermId absorbing(cat::NodeId Id, cat::NodeId Classes);
  TermId withLiftsAfter(cat::NodeId Id, cat::NodeId Step);
  TermId cycleOf(cat::NodeId Id);
  void addAxiom(const cat::Check &Axiom);

  const cat::Model &M;
  const Alphabet &Letters;
  Bounds Kinds;
  Terms T;
  SiteSet Events;
  std::map<std::string, TermId> Rules;
  std::map<std::pair<cat::NodeId, unsigned>, TermId> Inside;
  std::map<std::pair<cat::NodeId, cat::NodeId>, TermId> InsideOr, Absorbing;
  std::map<cat::NodeId, TermId> Outside;
  std::vector<TermId> Forbidden;
};

} // namespace tmlower::proof
