#include "encoding/ModelEncoder.h"

#include <algorithm>
#include <utility>

using namespace tmlower;
using namespace tmlower::cat;

ModelEncoder::ModelEncoder(Circuit &C, const Model &M, SymbolicExecution X,
                           bool UsePolarity)
    : C(C), M(M), X(std::move(X)), UsePolarity(UsePolarity),
      Values(M.Nodes.size()) {}

const Matrix &ModelEncoder::value(NodeId Id, Side From) {
  if (!Values[Id][From]) {
    const Node &N = M.Nodes[Id];
    if (N.What == Op::Variable)
      solve(M.Recursions[N.A], From);
    else
      Values[Id][From] = compute(Id, From);
  }
  return *Values[Id][From];
}

Matrix ModelEncoder::compute(NodeId Id, Side From) {
  const Node &N = M.Nodes[Id];
  auto Diagonal = [&](auto Member) {
    return Matrix(X.size(), [&](unsigned I, unsigned J) {
      return I == J ? Member(I) : False;
    });
  };
  if (N.What == Op::Empty)
    return Matrix(X.size());
  if (N.What == Op::Events)
    return Diagonal([&](unsigned I) { return X.Slots[I].Exists; });
  if (N.What == Op::Tagged)
    return Diagonal([&](unsigned I) { return X.Slots[I][Tag(N.A)]; });
  if (N.What == Op::Given)
    return X[Base(N.A)];

  Side Opposite = From == Exact ? Exact : From == Above ? Below : Above;
  const Matrix &A = value(N.A, From);
  const Matrix &B = value(N.B, N.What == Op::Difference ? Opposite : From);
  auto Cells = [&](auto Cell) { return Matrix(X.size(), Cell); };
  switch (N.What) {
  case Op::Union:
    return Cells([&](int I, int J) { return C.either(A(I, J), B(I, J)); });
  case Op::Intersection:
    return Cells([&](int I, int J) { return C.both(A(I, J), B(I, J)); });
  case Op::Difference:
    return Cells([&](int I, int J) { return C.both(A(I, J), !B(I, J)); });
  case Op::Product:
    return Cells([&](int I, int J) { return C.both(A(I, I), B(J, J)); });
  case Op::Inverse:
    return Cells([&](int I, int J) { return A(J, I); });
  case Op::Sequence:
    return compose(C, A, B);
  case Op::Closure:
    return From == Above ? closureUpperBound(C, A) : exactClosure(C, A);
  case Op::Diamond:
    return diamond(C, value(M.Nodes[N.A].A, From), B,
                   value(M.Nodes[N.A].B, From));
  case Op::Domain:
    return Diagonal([&](unsigned I) { return C.any(A.row(I)); });
  case Op::Range:
    return Diagonal([&](unsigned I) { return C.any(A.column(I)); });
  default:
    throw std::logic_error("an order is used before it is chosen");
  }
}

/// From above, any relations that contain their bodies will do. Otherwise the
/// bodies are unrolled until they repeat, or as often as there are pairs to
/// add, which is exact.
void ModelEncoder::solve(const Recursion &System, Side From) {
  size_t Count = System.Variables.size();
  std::vector<Matrix> Current(Count, Matrix(X.size())), Bodies(Count);
  std::vector<std::array<std::optional<Matrix>, NumSides>> Saved;
  for (NodeId Variable : System.Variables)
    Saved.push_back(Values[Variable]);
  auto Forget = [&] {
    for (NodeId Id : System.Dependents)
      Values[Id] = {};
  };

  for (size_t Round = 0;; ++Round) {
    Forget();
    for (size_t I = 0; I < Count; ++I)
      Values[System.Variables[I]].fill(Current[I]);
    for (size_t I = 0; I < Count; ++I)
      Bodies[I] = value(System.Bodies[I], From);
    bool Changed = false;
    size_t Pairs = 0;
    for (size_t I = 0; I < Count; ++I)
      Bodies[I].possible().forEachPair([&](unsigned A, unsigned B) {
        Lit Body = Bodies[I](A, B), &Cell = Current[I](A, B);
        ++Pairs;
        if (From == Above && Body != True)
          Body = Cell == False ? C.freshUpperBound() : Cell;
        Changed |= std::exchange(Cell, Body) != Body;
      });
    if (!Changed || (From != Above && Round >= Pairs))
      break;
  }

  Forget();
  for (size_t I = 0; I < Count; ++I) {
    if (From == Above)
      Current[I].possible().forEachPair([&](unsigned A, unsigned B) {
        if (Current[I](A, B) != True)
          C.addReason(Current[I](A, B), Bodies[I](A, B));
      });
    Saved[I][From] = std::move(Current[I]);
    Values[System.Variables[I]] = std::move(Saved[I]);
  }
}

Lit ModelEncoder::test(const Check &Tested, bool Holds) {
  const Matrix &Subject = value(Tested.Subject, side(Holds ? Above : Below));
  if (Tested.What == Check::Acyclic && UsePolarity)
    return Holds ? witnessAcyclic(C, Subject, LastWitness.emplace())
                 : witnessCycle(C, Subject);
  Lit Violated = C.any(Subject.cells());
  if (Tested.What != Check::Empty) {
    Matrix Paths = Tested.What == Check::Acyclic
                       ? exactClosure(C, cyclicPart(Subject))
                       : Subject;
    std::vector<Lit> Loops;
    for (unsigned I = 0; I < X.size(); ++I)
      Loops.push_back(Paths(I, I));
    Violated = C.any(Loops);
  }
  return Holds ? !Violated : Violated;
}

Lit ModelEncoder::allPass(Check::Role Role) {
  std::vector<Lit> Results;
  for (const Check &Each : M.Checks)
    if (Each.Is == Role)
      Results.push_back(passes(Each));
  return C.all(Results);
}

Lit ModelEncoder::anyFails(Check::Role Role) {
  std::vector<Lit> Results;
  for (const Check &Each : M.Checks)
    if (Each.Is == Role)
      Results.push_back(fails(Each));
  return C.any(Results);
}

Lit ModelEncoder::setOrder(NodeId Id, const Matrix &Total) {
  const Matrix &Set = value(M.Nodes[Id].A, Exact);
  const Matrix &Within = value(M.Nodes[Id].B, Exact);
  std::vector<Lit> Respected;
  Values[Id].fill(Matrix(X.size(), [&](unsigned I, unsigned J) {
    Respected.push_back(
        C.any({!Set(I, I), !Set(J, J), !Within(I, J), Total(I, J)}));
    return C.all({Set(I, I), Set(J, J), Total(I, J)});
  }));
  return C.all(Respected);
}

Lit ModelEncoder::consistent() {
  std::vector<Lit> Conditions;
  for (NodeId Id : M.Orders) {
    if (Values[Id][Exact])
      throw std::logic_error("orders are chosen twice");
    std::vector<bool> Among;
    for (unsigned I = 0; I < X.size(); ++I)
      Among.push_back(value(M.Nodes[Id].A, Exact)(I, I) != False);
    Conditions.push_back(setOrder(Id, freshTotalOrder(C, Among)));
  }
  Conditions.push_back(allPass(Check::Axiom));
  return C.all(Conditions);
}

Lit ModelEncoder::underEveryOrder(size_t Index, Lit (*Claim)(ModelEncoder &)) {
  if (Index == M.Orders.size())
    return Claim(*this);
  NodeId Id = M.Orders[Index];
  const Matrix &Set = value(M.Nodes[Id].A, Exact);
  const Matrix &Within = value(M.Nodes[Id].B, Exact);
  std::vector<unsigned> Events;
  for (unsigned I = 0; I < X.size(); ++I)
    if (Set(I, I) != False)
      Events.push_back(I);
  // Every valid order extends to one that follows the certain pairs on all
  // slots, provided that those pairs are transitive.
  Relation Certain = Within.certain(), Implied;
  Implied.assignComposition(Certain, Certain);
  bool Follow = (Implied -= Certain).empty() && Certain.irreflexive();
  std::vector<Lit> Cases;
  auto Extend = [&](auto &Self, size_t Placed) -> void {
    if (Placed == Events.size()) {
      Matrix Total(X.size());
      for (size_t Later = 0; Later < Placed; ++Later)
        for (size_t Earlier = 0; Earlier < Later; ++Earlier)
          Total(Events[Earlier], Events[Later]) = True;
      ModelEncoder Chosen = *this;
      Lit Valid = Chosen.setOrder(Id, Total);
      if (Valid != False)
        Cases.push_back(
            C.either(!Valid, Chosen.underEveryOrder(Index + 1, Claim)));
    }
    for (size_t Next = Placed; Next < Events.size(); ++Next) {
      std::swap(Events[Placed], Events[Next]);
      if (!Follow || std::none_of(Events.begin() + Placed, Events.end(),
                                  [&](unsigned Other) {
                                    return Certain.has(Other, Events[Placed]);
                                  }))
        Self(Self, Placed + 1);
      std::swap(Events[Placed], Events[Next]);
    }
  };
  Extend(Extend, 0);
  return C.all(Cases);
}

Lit ModelEncoder::inconsistent() {
  return underEveryOrder(
      0, [](ModelEncoder &E) { return E.anyFails(Check::Axiom); });
}

Lit ModelEncoder::neverRacy() {
  return underEveryOrder(0, [](ModelEncoder &E) {
    return E.C.either(E.anyFails(Check::Axiom), E.raceFree());
  });
}
