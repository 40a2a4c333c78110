#include "execution/Relation.h"

#include <algorithm>

using namespace tmlower;

bool Relation::hasSuccessor(unsigned From) const {
  for (unsigned W = 0; W < Width; ++W)
    if (Words[From * Width + W])
      return true;
  return false;
}

Relation &Relation::operator|=(const Relation &Other) {
  for (size_t I = 0; I < Words.size(); ++I)
    Words[I] |= Other.Words[I];
  return *this;
}

Relation &Relation::operator&=(const Relation &Other) {
  for (size_t I = 0; I < Words.size(); ++I)
    Words[I] &= Other.Words[I];
  return *this;
}

Relation &Relation::operator-=(const Relation &Other) {
  for (size_t I = 0; I < Words.size(); ++I)
    Words[I] &= ~Other.Words[I];
  return *this;
}

void Relation::assignComposition(const Relation &First,
                                 const Relation &Second) {
  reset(First.Size);
  First.forEachPair(
      [&](unsigned From, unsigned Via) { addRow(From, Second, Via); });
}

void Relation::assignProduct(const Relation &FromSet, const Relation &ToSet) {
  reset(FromSet.Size);
  int First = -1;
  FromSet.forEachPair([&](unsigned From, unsigned) {
    if (First >= 0)
      return addRow(From, *this, First);
    First = int(From);
    ToSet.forEachPair([&](unsigned To, unsigned) { add(From, To); });
  });
}

void Relation::closeTransitively() {
  for (unsigned Via = 0; Via < Size; ++Via)
    if (hasSuccessor(Via))
      for (unsigned From = 0; From < Size; ++From)
        if (has(From, Via))
          addRow(From, *this, Via);
}

Relation Relation::inverse() const {
  Relation Result(Size);
  forEachPair([&](unsigned From, unsigned To) { Result.add(To, From); });
  return Result;
}

bool Relation::empty() const {
  return std::ranges::all_of(Words, [](uint64_t Word) { return Word == 0; });
}

bool Relation::irreflexive() const {
  for (unsigned I = 0; I < Size; ++I)
    if (has(I, I))
      return false;
  return true;
}

bool Relation::acyclic() const {
  if (Width != 1) {
    Relation Closure = *this;
    Closure.closeTransitively();
    return Closure.irreflexive();
  }
  // Peel off events that lead nowhere; only a cycle resists.
  uint64_t Left = ~uint64_t(0) >> (64 - Size), Before = 0;
  while (Left != Before) {
    Before = Left;
    for (unsigned I = Size; I-- > 0;)
      if (!(Words[I] & Left))
        Left &= ~(uint64_t(1) << I);
  }
  return Left == 0;
}

std::vector<unsigned> Relation::shortestPath(unsigned From, unsigned To) const {
  std::vector<int> Parent(Size, -1);
  std::vector<unsigned> Queue{From}, Path;
  for (size_t Next = 0; Next < Queue.size() && Parent[To] < 0; ++Next) {
    unsigned At = Queue[Next];
    forEachSuccessor(At, [&](unsigned Successor) {
      if (Parent[Successor] >= 0)
        return;
      Parent[Successor] = int(At);
      Queue.push_back(Successor);
    });
  }
  if (Parent[To] < 0)
    return Path;
  do
    Path.push_back(To = Parent[To]);
  while (To != From);
  std::ranges::reverse(Path);
  return Path;
}

std::vector<unsigned> Relation::shortestCycle() const {
  std::vector<unsigned> Best;
  for (unsigned Start = 0; Start < Size; ++Start) {
    std::vector<unsigned> Cycle = shortestPath(Start, Start);
    if (!Cycle.empty() && (Best.empty() || Cycle.size() < Best.size()))
      Best = Cycle;
  }
  return Best;
}
