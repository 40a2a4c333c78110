#include "cat/Evaluator.h"

#include "cat/Monotonicity.h"

#include <algorithm>
#include <utility>

using namespace tmlower;
using namespace tmlower::cat;

/// The nodes that \p IsSeed accepts and all that depend on them.
template <typename Predicate>
static std::vector<NodeId> dependents(const Model &M, Predicate IsSeed) {
  std::vector<bool> Marked(M.Nodes.size());
  std::vector<NodeId> Result;
  for (size_t Before = -1; Before != Result.size();) {
    Before = Result.size();
    for (NodeId Id = 0; Id < M.Nodes.size(); ++Id) {
      const Node &N = M.Nodes[Id];
      bool Inherits = N.hasOperands() && (Marked[N.A] || Marked[N.B]);
      if (N.What == Op::Variable)
        for (NodeId Body : M.Recursions[N.A].Bodies)
          Inherits |= Marked[Body];
      if (!Marked[Id] && (Inherits || IsSeed(Id))) {
        Marked[Id] = true;
        Result.push_back(Id);
      }
    }
  }
  return Result;
}

Evaluator::Evaluator(const Model &M)
    : M(M), Values(M.Nodes.size()), Known(M.Nodes.size()) {
  UsesCommunication = dependents(M, [&](NodeId Id) {
    const Node &N = M.Nodes[Id];
    return N.What == Op::Given &&
           (Base(N.A) == Base::Rf || Base(N.A) == Base::Co ||
            Base(N.A) == Base::Fr);
  });
  for (NodeId Order : M.Orders)
    UsesOrder.push_back(dependents(M, [&](NodeId Id) { return Id == Order; }));
  for (const Check &Each : M.Checks) {
    CanReport |= Each.Is != Check::Axiom;
    // An axiom must not hide an execution from an assertion before it.
    HasAssertions |= Each.Is == Check::Assertion;
    if (Each.Is == Check::Axiom && !HasAssertions &&
        std::ranges::none_of(UsesOrder, [&](const auto &Users) {
          return std::ranges::count(Users, Each.Subject);
        }))
      EarlyAxioms.push_back(&Each);
  }
  std::vector<bool> Lasts = staysBrokenWithMoreCommunication(M);
  for (const Check *Each : EarlyAxioms)
    if (Lasts[Each - M.Checks.data()])
      LastingAxioms.push_back(Each);
}

void Evaluator::forget(const std::vector<NodeId> &Stale) {
  for (NodeId Id : Stale)
    Known[Id] = false;
}

void Evaluator::load(const Execution &X) {
  Current = &X;
  std::ranges::fill(Known, false);
}

Judgement Evaluator::judge(const Execution &X) {
  load(X);
  return rejudge();
}

bool Evaluator::rulesOut(size_t NumAxioms) {
  forget(UsesCommunication);
  for (size_t I = 0; I < std::min(NumAxioms, LastingAxioms.size()); ++I)
    if (!passes(*LastingAxioms[I]))
      return true;
  return false;
}

Judgement Evaluator::rejudge() {
  forget(UsesCommunication);
  Judgement Result;
  for (const Check *Axiom : EarlyAxioms)
    if (!passes(*Axiom)) {
      Result.Broken = Axiom;
      return Result;
    }
  chooseOrder(0, Result);
  return Result;
}

void Evaluator::applyChecks(Judgement &Result) {
  if (!M.Orders.empty() || HasAssertions)
    for (const Check &Each : M.Checks) {
      if (Each.Is == Check::Assertion && !passes(Each)) {
        Result.FailedAssertion = &Each;
        return;
      }
      if (Each.Is == Check::Axiom && !passes(Each)) {
        Result.Broken = Result.Consistent ? nullptr : &Each;
        return;
      }
    }
  Result.Consistent = true;
  Result.Broken = nullptr;
  for (const Check &Each : M.Checks) {
    bool IsFlag = Each.Is == Check::Flag;
    auto &Reports = IsFlag ? Result.Flags : Result.Undefined;
    if (Each.Is != Check::Axiom && !std::ranges::count(Reports, &Each) &&
        passes(Each) == IsFlag)
      Reports.push_back(&Each);
  }
}

void Evaluator::chooseOrder(size_t Index, Judgement &Result) {
  if (Index == M.Orders.size())
    return applyChecks(Result);
  std::vector<unsigned> Events;
  value(M.Nodes[M.Orders[Index]].A).forEachPair([&](unsigned Event, unsigned) {
    Events.push_back(Event);
  });
  extendOrder(Index, Events, 0, Result);
}

void Evaluator::extendOrder(size_t Index, std::vector<unsigned> &Events,
                            size_t Placed, Judgement &Result) {
  NodeId Id = M.Orders[Index];
  if (Placed == Events.size()) {
    forget(UsesOrder[Index]);
    Known[Id] = true;
    Values[Id].reset(Current->size());
    for (size_t Later = 0; Later < Placed; ++Later)
      for (size_t Earlier = 0; Earlier < Later; ++Earlier)
        Values[Id].add(Events[Earlier], Events[Later]);
    return chooseOrder(Index + 1, Result);
  }
  const Relation &Within = value(M.Nodes[Id].B);
  // One good order settles it, unless another could show a race or a flag.
  for (size_t Next = Placed;
       Next < Events.size() && (CanReport || !Result.Consistent); ++Next) {
    if (std::any_of(Events.begin() + Placed, Events.end(), [&](unsigned Other) {
          return Within.has(Other, Events[Next]);
        }))
      continue;
    std::swap(Events[Placed], Events[Next]);
    extendOrder(Index, Events, Placed + 1, Result);
    std::swap(Events[Placed], Events[Next]);
  }
}

bool Evaluator::passes(const Check &Tested) {
  const Relation &Subject = value(Tested.Subject);
  bool Passes = Tested.What == Check::Acyclic       ? Subject.acyclic()
                : Tested.What == Check::Irreflexive ? Subject.irreflexive()
                                                    : Subject.empty();
  return Passes != Tested.Negated;
}

const Relation &Evaluator::value(NodeId Id) {
  if (!Known[Id]) {
    compute(Id);
    Known[Id] = true;
  }
  return Values[Id];
}

void Evaluator::solve(const Recursion &System) {
  for (NodeId Variable : System.Variables) {
    Values[Variable].reset(Current->size());
    Known[Variable] = true;
  }
  for (bool Changed = true; std::exchange(Changed, false);) {
    forget(System.Dependents);
    for (size_t I = 0; I < System.Variables.size(); ++I) {
      const Relation &Body = value(System.Bodies[I]);
      Relation &Variable = Values[System.Variables[I]];
      if (Body != Variable) {
        Variable = Body;
        Changed = true;
      }
    }
  }
}

void Evaluator::compute(NodeId Id) {
  const Node &N = M.Nodes[Id];
  Relation &Result = Values[Id];
  unsigned Size = Current->size();
  Result.reset(Size);
  switch (N.What) {
  case Op::Empty:
  case Op::Order:
    return;
  case Op::Events:
  case Op::Tagged:
    for (unsigned I = 0; I < Size; ++I)
      if (N.What == Op::Events || Current->Events[I].is(Tag(N.A)))
        Result.add(I, I);
    return;
  case Op::Given:
    return Current->computeBase(Base(N.A), Result);
  case Op::Variable:
    return solve(M.Recursions[N.A]);
  case Op::Union:
    (Result = value(N.A)) |= value(N.B);
    return;
  case Op::Intersection:
    (Result = value(N.A)) &= value(N.B);
    return;
  case Op::Difference:
    (Result = value(N.A)) -= value(N.B);
    return;
  case Op::Sequence:
    return Result.assignComposition(value(N.A), value(N.B));
  case Op::Product:
    return Result.assignProduct(value(N.A), value(N.B));
  case Op::Closure:
    return (Result = value(N.A)).closeTransitively();
  case Op::Inverse:
    return value(N.A).forEachPair(
        [&](unsigned From, unsigned To) { Result.add(To, From); });
  case Op::Diamond: {
    const Relation &In = value(M.Nodes[N.A].A), &Out = value(M.Nodes[N.A].B);
    return value(N.B).forEachPair([&](unsigned Left, unsigned Right) {
      for (unsigned From = 0; From < Size; ++From)
        if (In.has(From, Left) && In.has(From, Right))
          Out.forEachSuccessor(Left, [&](unsigned To) {
            if (Out.has(Right, To))
              Result.add(From, To);
          });
    });
  }
  case Op::Domain:
    return value(N.A).forEachPair(
        [&](unsigned From, unsigned) { Result.add(From, From); });
  case Op::Range:
    return value(N.A).forEachPair(
        [&](unsigned, unsigned To) { Result.add(To, To); });
  }
}
