#include "cat/Explanation.h"

#include "cat/Evaluator.h"

using namespace tmlower;
using namespace tmlower::cat;

namespace {
class Explainer {
public:
  Explainer(Evaluator &Values, Explanation &Result)
      : Values(Values), M(Values.model()), Result(Result) {}

  void explainCheck(const Check &Broken) {
    const Relation &Subject = Values.value(Broken.Subject);
    if (Broken.What == Check::Acyclic) {
      std::vector<unsigned> Cycle = Subject.shortestCycle();
      for (size_t I = 0; I < Cycle.size(); ++I)
        expand(Broken.Subject, Cycle[I], Cycle[(I + 1) % Cycle.size()], "");
      return;
    }
    bool Done = false;
    Subject.forEachPair([&](unsigned From, unsigned To) {
      if (Done || (Broken.What == Check::Irreflexive && From != To))
        return;
      Done = true;
      expand(Broken.Subject, From, To, "");
    });
  }

private:
  bool has(NodeId Id, unsigned From, unsigned To) {
    return Values.value(Id).has(From, To);
  }

  /// Which operand of an intersection tells the better story.
  unsigned interest(NodeId Id) const {
    const Node &N = M.Nodes[Id];
    if (N.What == Op::Product)
      return 0;
    if (N.What == Op::Given)
      return Base(N.A) == Base::Loc || Base(N.A) == Base::Int ? 0 : 1;
    return N.What == Op::Difference ? interest(N.A) : 2;
  }

  void expand(NodeId Id, unsigned From, unsigned To, std::string Within) {
    const Node &N = M.Nodes[Id];
    if (N.What == Op::Given || N.What == Op::Variable || N.What == Op::Order ||
        N.What == Op::Inverse || N.What == Op::Product)
      return addEdge(N, From, To, Within);
    // Names like "rfe" only repeat the edge.
    if (!N.Name.empty() && N.hasOperands() && interest(Id) == 2 &&
        !N.Name.starts_with("com") && N.Name != "mpo" && N.Name != "txn")
      Within = N.Name;
    switch (N.What) {
    case Op::Union:
      return expand(has(N.A, From, To) ? N.A : N.B, From, To, Within);
    case Op::Intersection:
      return expand(interest(N.A) >= interest(N.B) ? N.A : N.B, From, To,
                    Within);
    case Op::Difference:
      return expand(N.A, From, To, Within);
    case Op::Sequence:
      return expandSequence(N, From, To, Within);
    case Op::Closure:
      return expandPath(N.A, From, To, Within);
    default:
      return;
    }
  }

  void addEdge(const Node &N, unsigned From, unsigned To,
               const std::string &Within) {
    std::string Name = N.What == Op::Inverse && N.Name.empty()
                           ? M.Nodes[N.A].Name + "^-1"
                           : N.Name;
    if (From != To)
      Result.Edges.push_back({From, To, Name.empty() ? "any" : Name, Within});
  }

  void expandSequence(const Node &N, unsigned From, unsigned To,
                      const std::string &Within) {
    int Best = -1;
    Values.value(N.A).forEachSuccessor(From, [&](unsigned Via) {
      if (has(N.B, Via, To) &&
          (Best < 0 || (From != To && (Via == From || Via == To))))
        Best = int(Via);
    });
    expand(N.A, From, Best, Within);
    expand(N.B, Best, To, Within);
  }

  void expandPath(NodeId Step, unsigned From, unsigned To,
                  const std::string &Within) {
    std::vector<unsigned> Path = Values.value(Step).shortestPath(From, To);
    Path.push_back(To);
    for (size_t I = 1; I < Path.size(); ++I)
      expand(Step, Path[I - 1], Path[I], Within);
  }

  Evaluator &Values;
  const Model &M;
  Explanation &Result;
};
} // namespace

Explanation cat::explain(const Model &M, const Execution &X) {
  Evaluator Values(M);
  Judgement Verdict = Values.judge(X);
  const Check *Broken =
      Verdict.Consistent ? Verdict.Undefined.at(0) : Verdict.Broken;
  if (!Broken)
    return {"no order can be chosen", {M.Name}, {}};
  Explanation Result{Broken->Name, Broken->Where, {}};
  if (!Broken->Negated)
    Explainer(Values, Result).explainCheck(*Broken);
  return Result;
}
