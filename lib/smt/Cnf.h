// Turns a circuit's requirements into clauses. A gate is defined only if a
// requirement reaches it, and only in the direction needed (Plaisted and
// Greenbaum 1986).
#pragma once

#include "smt/Circuit.h"

#include <string>

namespace tmlower::smt {

class Cnf {
public:
  explicit Cnf(const Circuit &C) : C(C) {}

  /// Translates what has been required since the last call, and returns the
  /// new clauses, each ending in a zero.
  std::span<const int> update();
  /// Zero if no clause mentions the node.
  int variable(uint32_t Node) const {
    return Node < Variables.size() ? Variables[Node] : 0;
  }
  std::string dimacs() const;

private:
  int literal(Lit L);
  void addClause(Lit Premise, const std::vector<Lit> &Conclusions);
  void addExpansion(Lit Premise, Lit Gate);
  void addImplication(Lit Premise, Lit Conclusion);
  bool isInlined(Lit L) const;
  void addDisjuncts(Lit L, std::vector<Lit> &Clause) const;
  void countUses(Lit Root);

  const Circuit &C;
  std::vector<int> Variables, Clauses;
  /// For each literal: how many formulas need it, and whether it is defined.
  std::vector<uint32_t> Uses;
  std::vector<bool> Defined;
  std::vector<Lit> Undefined;
  size_t Translated = 0;
  int NumVariables = 0;
};

} // namespace tmlower::smt
