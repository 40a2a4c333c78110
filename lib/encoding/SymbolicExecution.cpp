#include "encoding/SymbolicExecution.h"

using namespace tmlower;

void Slot::fill(Circuit &C, Lit When, TagSet With) {
  Exists = C.either(Exists, When);
  for (unsigned T = 0; T < NumTags; ++T)
    if (With.has(Tag(T)))
      Tags[T] = C.either(Tags[T], When);
}

SymbolicExecution::SymbolicExecution(std::vector<Slot> Events)
    : Slots(std::move(Events)) {
  Bases.fill(Matrix(size()));
}

void SymbolicExecution::setThreads(Circuit &C, const Matrix &SameThread) {
  Matrix &Int = (*this)[Base::Int] = {
      size(), [&](unsigned I, unsigned J) {
        return C.all({Slots[I].Exists, Slots[J].Exists, SameThread(I, J)});
      }};
  (*this)[Base::Po] = {size(), [&](unsigned I, unsigned J) {
                         return I < J ? Int(I, J) : False;
                       }};
}

void SymbolicExecution::setLocations(Circuit &C, const Matrix &SameLocation) {
  (*this)[Base::Loc] = {
      size(), [&](unsigned I, unsigned J) {
        return C.all({isAccess(C, I), isAccess(C, J), SameLocation(I, J)});
      }};
  for (unsigned I = 0; I < size(); ++I)
    (*this)[Base::Si](I, I) = isAccess(C, I);
}

void SymbolicExecution::setTransactions(Circuit &C,
                                        const Matrix &SameTransaction,
                                        const std::vector<Lit> &Fails) {
  for (auto [Which, Members] : {std::pair(Base::Stxn, Tag::Committed),
                                std::pair(Base::Ftxn, Tag::Failed)}) {
    (*this)[Which] = {size(), [&](unsigned I, unsigned J) {
                        Lit Failed = Fails[std::min(I, J)];
                        return C.all({Slots[I].Exists, Slots[J].Exists,
                                      SameTransaction(I, J),
                                      Which == Base::Ftxn ? Failed : !Failed});
                      }};
    for (unsigned I = 0; I < size(); ++I)
      Slots[I][Members] = (*this)[Which](I, I);
  }
}

void SymbolicExecution::chooseCommunication(Circuit &C) {
  Matrix &Rf = (*this)[Base::Rf], &Co = (*this)[Base::Co];
  auto FromWrite = [&](unsigned I, unsigned J, Tag To) {
    return I == J ? False
                  : C.all({Slots[I][Tag::Write], Slots[J][To],
                           (*this)[Base::Loc](I, J)});
  };
  for (auto [Edges, To] : {std::pair(&Rf, Tag::Read), {&Co, Tag::Write}})
    *Edges = {size(), [&](unsigned I, unsigned J) {
                Lit Possible = FromWrite(I, J, To);
                Lit Edge = Possible == False ? False : C.fresh();
                C.requireAny({!Edge, Possible});
                return Edge;
              }};
  for (unsigned I = 0; I < size(); ++I)
    C.requireAtMostOne(Rf.column(I));
  Co.possible().forEachPair([&](unsigned I, unsigned J) {
    if (I < J) {
      C.requireAny({!FromWrite(I, J, Tag::Write), Co(I, J), Co(J, I)});
      C.requireAny({!Co(I, J), !Co(J, I)});
    }
    for (unsigned K = 0; K < size(); ++K)
      if (K != I)
        C.requireAny({!Co(I, J), !Co(J, K), Co(I, K)});
  });
}

void SymbolicExecution::finish(Circuit &C) {
  unsigned Count = size();
  std::vector<Lit> ReadsInitial;
  for (unsigned I = 0; I < Count; ++I)
    ReadsInitial.push_back(
        C.both(Slots[I][Tag::Read], !C.any((*this)[Base::Rf].column(I))));
  (*this)[Base::Fr] = {
      Count, [&](unsigned Read, unsigned Write) {
        if (Read == Write)
          return False;
        std::vector<Lit> Ways{
            C.all({ReadsInitial[Read], Slots[Write][Tag::Write],
                   (*this)[Base::Loc](Read, Write)})};
        for (unsigned Seen = 0; Seen < Count; ++Seen)
          Ways.push_back(C.both((*this)[Base::Rf](Seen, Read),
                                (*this)[Base::Co](Seen, Write)));
        return C.any(Ways);
      }};

  // The first access to each location brings its initial write.
  std::vector<unsigned> Owners;
  for (unsigned I = 0; I < Count; ++I) {
    Lit First =
        C.both(isAccess(C, I), !C.any((*this)[Base::Loc].row(I).first(I)));
    if (First == False)
      continue;
    Owners.push_back(I);
    Slots.emplace_back().fill(C, First, {Tag::Write, Tag::Initial});
  }
  for (Matrix &Each : Bases)
    Each = {size(), [&](unsigned I, unsigned J) {
              return I < Count && J < Count ? Each(I, J) : False;
            }};
  Matrix &Loc = (*this)[Base::Loc];
  for (unsigned Initial = Count; Initial < size(); ++Initial) {
    Lit Exists = Slots[Initial].Exists;
    Loc(Initial, Initial) = (*this)[Base::Int](Initial, Initial) =
        (*this)[Base::Si](Initial, Initial) = Exists;
    unsigned Owner = Owners[Initial - Count];
    for (unsigned I = Owner; I < Count; ++I) {
      Lit Here = Loc(I, Initial) = Loc(Initial, I) =
          C.both(Exists, Loc(Owner, I));
      (*this)[Base::Rf](Initial, I) = C.both(Here, ReadsInitial[I]);
      (*this)[Base::Co](Initial, I) = C.both(Here, Slots[I][Tag::Write]);
    }
  }
}

void SymbolicExecution::remove(unsigned Index) {
  Slots[Index] = {};
  for (Matrix &Each : Bases)
    for (unsigned Other = 0; Other < size(); ++Other)
      Each(Index, Other) = Each(Other, Index) = False;
}

Matrix tmlower::freshEquivalence(Circuit &C, const std::vector<Lit> &Members) {
  Matrix Same(Members.size());
  for (unsigned K = 0; K < Same.size(); ++K) {
    Same(K, K) = True;
    for (unsigned J = 0; J < K && Members[K] != False; ++J) {
      if (Members[J] == False)
        continue;
      Same(J, K) = Same(K, J) = C.fresh();
      C.requireAny({!Same(J, K), Members[J]});
      C.requireAny({!Same(J, K), Members[K]});
      for (unsigned I = 0; I < J; ++I) {
        C.requireAny({!Same(I, J), !Same(J, K), Same(I, K)});
        C.requireAny({!Same(I, J), Same(J, K), !Same(I, K)});
        C.requireAny({Same(I, J), !Same(J, K), !Same(I, K)});
      }
    }
  }
  return Same;
}

Matrix tmlower::runs(Circuit &C, const std::vector<Lit> &Inside,
                     const std::vector<Lit> &Joins) {
  Matrix Same(Inside.size());
  for (unsigned I = 0; I < Same.size(); ++I) {
    Same(I, I) = Inside[I];
    for (unsigned J = I + 1; J < Same.size(); ++J)
      Same(I, J) = Same(J, I) = C.both(Same(I, J - 1), Joins[J]);
  }
  return Same;
}
