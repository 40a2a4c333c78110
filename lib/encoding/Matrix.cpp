#include "encoding/Matrix.h"

using namespace tmlower;

std::vector<Lit> Matrix::column(unsigned To) const {
  std::vector<Lit> Column;
  for (unsigned From = 0; From < Size; ++From)
    Column.push_back((*this)(From, To));
  return Column;
}

Relation Matrix::possible() const {
  Relation Result(Size);
  for (unsigned I = 0; I < Cells.size(); ++I)
    if (Cells[I] != False)
      Result.add(I / Size, I % Size);
  return Result;
}

Relation Matrix::certain() const {
  Relation Result(Size);
  for (unsigned I = 0; I < Cells.size(); ++I)
    if (Cells[I] == True)
      Result.add(I / Size, I % Size);
  return Result;
}

Matrix tmlower::compose(Circuit &C, const Matrix &First, const Matrix &Second) {
  Matrix Result(First.size());
  Relation Left = First.possible(), Pairs;
  Pairs.assignComposition(Left, Second.possible());
  std::vector<Lit> Ways;
  Pairs.forEachPair([&](unsigned From, unsigned To) {
    Ways.clear();
    Left.forEachSuccessor(From, [&](unsigned Via) {
      Ways.push_back(C.both(First(From, Via), Second(Via, To)));
    });
    Result(From, To) = C.any(Ways);
  });
  return Result;
}

Matrix tmlower::diamond(Circuit &C, const Matrix &In, const Matrix &Middle,
                        const Matrix &Out) {
  Relation Pairs = Middle.possible();
  return {In.size(), [&](unsigned From, unsigned To) {
            std::vector<Lit> Ways;
            Pairs.forEachPair([&](unsigned Left, unsigned Right) {
              Ways.push_back(
                  C.all({In(From, Left), In(From, Right), Middle(Left, Right),
                         Out(Left, To), Out(Right, To)}));
            });
            return C.any(Ways);
          }};
}

Matrix tmlower::exactClosure(Circuit &C, Matrix Of) {
  for (unsigned Via = 0; Via < Of.size(); ++Via)
    for (unsigned From = 0; From < Of.size(); ++From)
      if (From != Via && Of(From, Via) != False)
        for (unsigned To = 0; To < Of.size(); ++To)
          if (To != Via)
            Of(From, To) =
                C.either(Of(From, To), C.both(Of(From, Via), Of(Via, To)));
  return Of;
}

Matrix tmlower::closureUpperBound(Circuit &C, const Matrix &Of) {
  Relation Steps = Of.possible(), Possible = Steps, Certain = Of.certain();
  Possible.closeTransitively();
  Certain.closeTransitively();
  Matrix Result(Of.size());
  Possible.forEachPair([&](unsigned From, unsigned To) {
    Result(From, To) = Certain.has(From, To) ? True : C.freshUpperBound();
  });
  (Possible -= Certain).forEachPair([&](unsigned From, unsigned To) {
    C.addReason(Result(From, To), Of(From, To));
    Steps.forEachSuccessor(From, [&](unsigned Via) {
      if (Via != From && Via != To)
        C.addReason(Result(From, To), C.both(Of(From, Via), Result(Via, To)));
    });
  });
  return Result;
}

Matrix tmlower::cyclicPart(Matrix Of) {
  Relation Steps = Of.possible(), Paths = Steps;
  Paths.closeTransitively();
  Steps.forEachPair([&](unsigned From, unsigned To) {
    if (!Paths.has(To, From))
      Of(From, To) = False;
  });
  return Of;
}

Lit tmlower::witnessCycle(Circuit &C, const Matrix &Of) {
  // There is a cycle if each of some events has a successor among them.
  Matrix Edges = cyclicPart(Of);
  Relation Steps = Edges.possible();
  std::vector<Lit> Chosen;
  for (unsigned I = 0; I < Of.size(); ++I)
    Chosen.push_back(Steps.hasSuccessor(I) ? C.fresh() : False);
  std::vector<Lit> Conditions{C.any(Chosen)};
  for (unsigned From = 0; From < Of.size(); ++From) {
    std::vector<Lit> Onward{!Chosen[From]};
    Steps.forEachSuccessor(From, [&](unsigned To) {
      Onward.push_back(C.both(Edges(From, To), Chosen[To]));
    });
    Conditions.push_back(C.any(Onward));
  }
  return C.all(Conditions);
}

Matrix tmlower::freshTotalOrder(Circuit &C, const std::vector<bool> &Among) {
  std::vector<unsigned> Events;
  Matrix Order(Among.size());
  for (unsigned K = 0; K < Among.size(); ++K) {
    if (!Among[K])
      continue;
    for (unsigned I : Events) {
      Order(I, K) = C.fresh();
      Order(K, I) = !Order(I, K);
    }
    for (unsigned I : Events)
      for (unsigned J : Events)
        if (I != J)
          C.requireAny({Order(J, I), Order(K, J), Order(I, K)});
    Events.push_back(K);
  }
  return Order;
}

Lit tmlower::witnessAcyclic(Circuit &C, const Matrix &Of, Matrix &Order) {
  // There is no cycle if every edge goes forward in some order.
  Matrix Edges = cyclicPart(Of);
  Relation Steps = Edges.possible();
  std::vector<bool> Among;
  for (unsigned I = 0; I < Of.size(); ++I)
    Among.push_back(Steps.hasSuccessor(I));
  Order = freshTotalOrder(C, Among);
  std::vector<Lit> Conditions;
  Steps.forEachPair([&](unsigned From, unsigned To) {
    Conditions.push_back(C.either(!Edges(From, To), Order(From, To)));
  });
  return C.all(Conditions);
}
