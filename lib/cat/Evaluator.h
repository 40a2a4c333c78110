// Judges concrete executions against a model, without a solver.
#pragma once

#include "cat/Model.h"

namespace tmlower::cat {

struct Judgement {
  bool Consistent = false;
  /// If not, an axiom that it breaks; null when no order can be chosen.
  const Check *Broken = nullptr;
  /// If so, the requirements that it fails (its races), and the flags raised.
  std::vector<const Check *> Undefined, Flags;
  /// If set, the rest means nothing.
  const Check *FailedAssertion = nullptr;
};

/// Keep one and reuse it: its buffers make later executions cheap.
class Evaluator {
public:
  explicit Evaluator(const Model &M);

  /// \p X must outlive the calls that follow.
  Judgement judge(const Execution &X);
  /// Judges the same execution again after a change to only its Rf and Co.
  Judgement rejudge();
  /// Makes \p X the execution to judge again, without judging it now.
  void load(const Execution &X);
  /// Whether one of the first \p NumAxioms that can tell shows the execution to
  /// be inconsistent, whatever edges are yet to be added to its Rf and Co.
  bool rulesOut(size_t NumAxioms);

  /// In the execution last judged, and under the orders last tried.
  const Relation &value(NodeId Id);
  bool passes(const Check &Tested);
  const Model &model() const { return M; }

private:
  void compute(NodeId Id);
  void solve(const Recursion &System);
  void chooseOrder(size_t Index, Judgement &Result);
  void extendOrder(size_t Index, std::vector<unsigned> &Events, size_t Placed,
                   Judgement &Result);
  void applyChecks(Judgement &Result);
  void forget(const std::vector<NodeId> &Stale);

  const Model &M;
  const Execution *Current = nullptr;
  std::vector<Relation> Values;
  std::vector<char> Known;
  /// The nodes that depend on rf or co, and those that depend on each order.
  std::vector<NodeId> UsesCommunication;
  std::vector<std::vector<NodeId>> UsesOrder;
  /// The axioms that can be tested before any order is chosen.
  std::vector<const Check *> EarlyAxioms;
  /// Those of them that more communication cannot mend.
  std::vector<const Check *> LastingAxioms;
  bool CanReport = false, HasAssertions = false;
};

} // namespace tmlower::cat
