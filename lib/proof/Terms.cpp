#include "proof/Terms.h"

#include "llvm/ADT/STLExtras.h"

using namespace tmlower::proof;

static constexpr size_t MaxTerms = 2'000'000, MaxBytes = size_t(1) << 30;

Terms::Terms(unsigned NumSites) {
  test(SiteSet(NumSites, false));
  test(SiteSet(NumSites, true));
  Anything = star(edge({}));
}

TermId Terms::make(Kind What, unsigned A, unsigned B, const SiteSet &Ends) {
  if (All.size() > MaxTerms)
    throw TooLarge();
  auto [Entry, IsNew] = Known.try_emplace({What, A, B}, All.size());
  if (IsNew)
    All.push_back({What, A, B, Ends});
  return Entry->second;
}

TermId Terms::test(const SiteSet &Sites) {
  auto [Entry, IsNew] = Tests.try_emplace(Sites, All.size());
  if (IsNew)
    All.push_back({Test, 0, 0, Sites});
  return Entry->second;
}

TermId Terms::edge(Link Needs) {
  return make(Edge, Needs.Yes, Needs.No, All[Nothing].Ends);
}

TermId Terms::either(TermId A, TermId B) {
  if (A > B)
    std::swap(A, B);
  if (A == Nothing || A == B)
    return B;
  SiteSet Ends = All[A].Ends | All[B].Ends;
  return isTest(A) && isTest(B) ? test(Ends) : make(Either, A, B, Ends);
}

TermId Terms::both(TermId A, TermId B) {
  if (A > B)
    std::swap(A, B);
  SiteSet Ends = All[A].Ends & All[B].Ends;
  if (isTest(A) || isTest(B))
    return test(Ends);
  for (auto [One, Other] : {std::pair(A, B), std::pair(B, A)}) {
    if (One == Anything || One == Other)
      return Other;
    if (const Term &T = All[One];
        T.What == Then && T.A == Anything && isTest(T.B))
      return then(Other, T.B);
  }
  return make(Both, A, B, Ends);
}

TermId Terms::then(TermId A, TermId B) {
  if (A == Nothing || B == Nothing)
    return Nothing;
  if (A == Stay || B == Stay)
    return A == Stay ? B : A;
  if (auto Entry = Known.find({Then, A, B}); Entry != Known.end())
    return Entry->second;
  SiteSet Ends = All[A].Ends & All[B].Ends;
  return isTest(A) && isTest(B) ? test(Ends) : make(Then, A, B, Ends);
}

TermId Terms::star(TermId A) {
  return isTest(A) ? Stay : make(Star, A, A, All[Stay].Ends);
}

TermId Terms::anyWalk(const SiteSet &From, const SiteSet &To) {
  return then(test(From), then(Anything, test(To)));
}

TermId Terms::reversed(TermId Id) {
  const Term &T = All[Id];
  if (T.What == Test)
    return Id;
  if (T.What == Edge)
    return edge(Link{T.A, T.B}.flipped());
  if (auto Entry = Reversed.find(Id); Entry != Reversed.end())
    return Entry->second;
  TermId A = reversed(T.A), B = reversed(T.B);
  TermId Result = T.What == Either ? either(A, B)
                  : T.What == Both ? both(A, B)
                  : T.What == Then ? then(B, A)
                                   : star(A);
  return Reversed[Id] = Result;
}

llvm::ArrayRef<TermId> Terms::after(TermId Id, SiteId From, Link Known,
                                    SiteId To) {
  Next.clear();
  for (const Move &Each : moves(Id, From))
    if (Known.implies(Each.Needs))
      if (TermId Rest = arrivedAt(Each.Rest, To); Rest != Nothing)
        Next.push_back(Rest);
  return Next;
}

llvm::ArrayRef<Terms::Move> Terms::moves(TermId Id, SiteId From) {
  if (auto Entry = Moves.find({Id, From}); Entry != Moves.end())
    return Entry->second;
  std::vector<Move> Found = findMoves(Id, From);
  std::erase_if(Found, [](const Move &Each) {
    return Each.Rest == Nothing || Each.Needs.isContradictory();
  });
  llvm::sort(Found);
  Found.erase(llvm::unique(Found), Found.end());
  if (Storage.getBytesAllocated() > MaxBytes)
    throw TooLarge();
  return Moves[{Id, From}] = llvm::ArrayRef(Found).copy(Storage);
}

std::vector<Terms::Move> Terms::findMoves(TermId Id, SiteId From) {
  const Term &T = All[Id];
  if (T.What == Test)
    return {};
  if (T.What == Edge)
    return {{{T.A, T.B}, Stay}};
  std::vector<Move> Found;
  for (auto [Needs, Rest] : moves(T.A, From))
    if (T.What == Both)
      for (const Move &Other : moves(T.B, From))
        Found.push_back({Needs + Other.Needs, both(Rest, Other.Rest)});
    else
      Found.push_back({Needs, T.What == Either ? Rest
                              : T.What == Then ? then(Rest, T.B)
                                               : then(Rest, Id)});
  if (T.What == Either || (T.What == Then && mayEnd(T.A, From)))
    llvm::append_range(Found, moves(T.B, From));
  return Found;
}

TermId Terms::arrivedAt(TermId Id, SiteId At) {
  if (auto Entry = Arrivals.find({Id, At}); Entry != Arrivals.end())
    return Entry->second;
  TermId Found = findArrivedAt(Id, At);
  return Arrivals[{Id, At}] = Found;
}

TermId Terms::findArrivedAt(TermId Id, SiteId At) {
  const Term &T = All[Id];
  if (moves(Id, At).empty())
    return mayEnd(Id, At) ? Stay : Nothing;
  if (T.What == Both)
    return both(arrivedAt(T.A, At), arrivedAt(T.B, At));
  if (T.What != Then)
    return Id;
  TermId First = arrivedAt(T.A, At);
  return First == Stay ? arrivedAt(T.B, At) : then(First, T.B);
}
