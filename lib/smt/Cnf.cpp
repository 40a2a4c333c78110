#include "smt/Cnf.h"

#include <algorithm>
#include <stdexcept>

using namespace tmlower::smt;

void Cnf::countUses(Lit Root) {
  std::vector<Lit> Stack{Root};
  while (!Stack.empty()) {
    Lit L = Stack.back();
    Stack.pop_back();
    if (Uses[L.Code]++ != 0)
      continue;
    if (C.kind(L.node()) == Circuit::Bound && !L.negated())
      throw std::logic_error("an upper bound is required to be true");
    for (Lit Operand : C.operands(L.node()))
      Stack.push_back(L.negated() ? !Operand : Operand);
  }
}

/// A gate with one user needs no variable of its own.
bool Cnf::isInlined(Lit L) const {
  return C.kind(L.node()) == Circuit::And && Uses[L.Code] == 1 &&
         Uses[(!L).Code] == 0 && !Defined[L.Code];
}

int Cnf::literal(Lit L) {
  int &Variable = Variables[L.node()];
  if (Variable == 0)
    Variable = ++NumVariables;
  if (!Defined[L.Code]) {
    Defined[L.Code] = true;
    Undefined.push_back(L);
  }
  return L.negated() ? -Variable : Variable;
}

void Cnf::addDisjuncts(Lit L, std::vector<Lit> &Clause) const {
  for (Lit Operand : C.operands(L.node())) {
    if (!Operand.negated() && isInlined(!Operand))
      addDisjuncts(!Operand, Clause);
    else
      Clause.push_back(!Operand);
  }
}

void Cnf::addClause(Lit Premise, const std::vector<Lit> &Conclusions) {
  if (Premise != True) {
    int Variable = Variables[Premise.node()];
    Clauses.push_back(Premise.negated() ? Variable : -Variable);
  }
  for (Lit Each : Conclusions)
    if (Each != False)
      Clauses.push_back(literal(Each));
  Clauses.push_back(0);
}

void Cnf::addExpansion(Lit Premise, Lit Gate) {
  if (C.kind(Gate.node()) == Circuit::And && Gate.negated()) {
    std::vector<Lit> Disjuncts;
    addDisjuncts(Gate, Disjuncts);
    return addClause(Premise, Disjuncts);
  }
  for (Lit Operand : C.operands(Gate.node()))
    addImplication(Premise, Gate.negated() ? !Operand : Operand);
}

void Cnf::addImplication(Lit Premise, Lit Conclusion) {
  if (isInlined(Conclusion))
    addExpansion(Premise, Conclusion);
  else
    addClause(Premise, {Conclusion});
}

std::span<const int> Cnf::update() {
  Variables.resize(C.size());
  Uses.resize(2 * size_t(C.size()));
  Defined.resize(Uses.size());
  size_t Start = Clauses.size();
  auto New = std::span(C.requirements()).subspan(Translated);
  Translated += New.size();
  for (Lit Each : New)
    countUses(Each);
  for (Lit Each : New)
    addImplication(True, Each);
  while (!Undefined.empty()) {
    Lit Next = Undefined.back();
    Undefined.pop_back();
    addExpansion(Next, Next);
  }
  return std::span(Clauses).subspan(Start);
}

std::string Cnf::dimacs() const {
  std::string Text = "p cnf " + std::to_string(NumVariables) + " " +
                     std::to_string(std::ranges::count(Clauses, 0)) + "\n";
  for (int Each : Clauses)
    (Text += std::to_string(Each)) += Each ? ' ' : '\n';
  return Text;
}
