#include "proof/Cover.h"

#include "llvm/ADT/STLExtras.h"

using namespace tmlower;
using namespace tmlower::proof;
using cat::NodeId;
using cat::Op;

using Clauses = std::vector<Clause>;

static Clauses joined(Clauses Left, const Clauses &Right) {
  llvm::append_range(Left, Right);
  return Left;
}

static Clauses met(const Clauses &Left, const Clauses &Right) {
  Clauses Result;
  for (const auto &[A, AlsoA] : Left)
    for (const auto &[B, AlsoB] : Right) {
      Result.push_back(
          {{A.Edge + B.Edge, A.From & B.From, A.To & B.To}, AlsoA});
      llvm::append_range(Result.back().Also, AlsoB);
    }
  return Result;
}

/// The node is not looked into.
Clauses Cover::whole(NodeId Id, bool Inside) const {
  return {{{{}, All, All},
           Inside ? std::vector<NodeId>{Id} : std::vector<NodeId>{}}};
}

const Clauses &Cover::of(NodeId Id, bool Inside) {
  constexpr size_t MaxClauses = 32;
  if (auto Entry = Known.find({Id, Inside}); Entry != Known.end())
    return Entry->second;
  Clauses Found = find(Id, Inside);
  std::erase_if(Found, [](const Clause &Each) {
    return Each.Pairs.From.none() || Each.Pairs.To.none();
  });
  auto IsLarge = [](const Clause &Each) {
    return Each.Also.size() > MaxClauses;
  };
  if (Found.size() > MaxClauses || llvm::any_of(Found, IsLarge))
    Found = whole(Id, Inside);
  return Known[{Id, Inside}] = Found;
}

Clauses Cover::complementOf(const PairSet &Pairs) const {
  Clauses Result{{{{}, All - Pairs.From, All}},
                 {{{}, Pairs.From, All - Pairs.To}}};
  for (unsigned Each = 0; Each < unsigned(Fact::Count); ++Each)
    for (bool Holds : {true, false})
      if (Pairs.Edge.implies(Link::of(Fact(Each), Holds)))
        Result.push_back(
            {{Link::of(Fact(Each), !Holds), Pairs.From, Pairs.To}});
  return Result;
}

Clauses Cover::find(NodeId Id, bool Inside) {
  const cat::Node &N = M.Nodes[Id];
  if (Kinds.isSet(Id))
    return Inside ? Clauses{{{yes(Fact::Same), Kinds.mayStart(Id), All}}}
                  : complementOf({yes(Fact::Same), Kinds.surelyIn(Id), All});
  auto Members = [&](NodeId Set) {
    return Inside ? Kinds.mayStart(Set) : Kinds.surelyIn(Set);
  };
  auto Exactly = [&](const PairSet &Pairs) {
    return Inside ? Clauses{{Pairs}} : complementOf(Pairs);
  };
  auto Both = Inside ? met : [](const Clauses &A, const Clauses &B) {
    return joined(A, B);
  };
  switch (N.What) {
  case Op::Given: {
    Meaning Is = meaningOf(Base(N.A), Letters, Side::Source);
    return Is.IsExact ? Exactly(Is.Pairs) : whole(Id, Inside);
  }
  case Op::Union:
    return Inside ? joined(of(N.A, true), of(N.B, true))
                  : met(of(N.A, false), of(N.B, false));
  case Op::Intersection:
    return Both(of(N.A, Inside), of(N.B, Inside));
  case Op::Difference:
    return Both(of(N.A, Inside), of(N.B, !Inside));
  case Op::Product:
    return Exactly({{}, Members(N.A), Members(N.B)});
  case Op::Sequence:
    if (Kinds.isSet(N.A))
      return Both(Exactly({{}, Members(N.A), All}), of(N.B, Inside));
    if (Kinds.isSet(N.B))
      return Both(of(N.A, Inside), Exactly({{}, All, Members(N.B)}));
    [[fallthrough]];
  default:
    return whole(Id, Inside);
  }
}
