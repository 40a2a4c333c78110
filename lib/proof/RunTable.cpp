#include "proof/RunTable.h"

#include "proof/Simulation.h"

#include "llvm/ADT/STLExtras.h"

#include <bit>

using namespace tmlower;
using namespace tmlower::proof;

static constexpr unsigned ComparisonBits = 15;
static constexpr size_t MaxBytes = size_t(1) << 30;

RunTable::RunTable(Automaton &Target, llvm::ArrayRef<Automaton::State> States)
    : Target(Target), States(States), Width(States.size() / 64 + 1),
      Scratch(row(States.size(), false)),
      Comparisons(1 << ComparisonBits, ~uint64_t(0)) {
  intern();
  for (auto [Number, Each] : llvm::enumerate(States)) {
    assert(Each.Axiom == States[0].Axiom);
    Numbers[Each.Rest] = Number;
    addRun(Number, Number, false);
  }
  intern();
}

void RunTable::addRun(size_t From, size_t To, bool Restarts) {
  Scratch[row(From, Restarts) + To / 64] |= uint64_t(1) << To % 64;
}

RunsId RunTable::intern() {
  auto [Entry, IsNew] = Known.try_emplace(Scratch, All.size());
  if (IsNew)
    Entry->first = All.emplace_back(Entry->first.copy(Storage));
  if (Storage.getBytesAllocated() > MaxBytes)
    throw TooLarge();
  std::ranges::fill(Scratch, 0);
  return Entry->second;
}

RunsId RunTable::exactly(const Letter &One) {
  if (One.Stays)
    return Identity;
  for (size_t From = 0; From < States.size(); ++From)
    for (bool Restarts : {false, true})
      for (TermId Rest : Target.after(States[From], One, Restarts))
        if (auto To = Numbers.find(Rest); To != Numbers.end())
          addRun(From, To->second, Restarts);
  return intern();
}

std::vector<RunsId> RunTable::of(llvm::ArrayRef<Letter> Letters) {
  std::vector<RunsId> Found;
  for (const Letter &Each : Letters)
    Found.push_back(exactly(Each));
  // An edge with a restart before it counts as a label of its own.
  size_t Size = States.size(), NumExact = All.size();
  std::vector<Relation> Moves;
  for (RunsId Id = Identity + 1; Id < NumExact; ++Id)
    for (bool Restarts : {false, true}) {
      Relation &Label = Moves.emplace_back(Size);
      for (size_t From = 0; From < Size; ++From)
        for (size_t To = 0; To < Size; ++To)
          if (hasRun(Id, From, To, Restarts))
            Label.add(From, To);
    }
  addSimulatedMoves(Moves);
  std::vector<RunsId> Wider{None, Identity};
  for (auto Label = Moves.begin(); Label != Moves.end();) {
    for (bool Restarts : {false, true})
      Label++->forEachPair(
          [&](unsigned From, unsigned To) { addRun(From, To, Restarts); });
    Wider.push_back(intern());
  }
  for (RunsId &Each : Found)
    Each = Wider[Each];
  return Found;
}

RunsId RunTable::then(RunsId A, RunsId B) {
  if (A == None || B == None)
    return None;
  if (A == Identity || B == Identity)
    return A == Identity ? B : A;
  auto [Entry, IsNew] = Sequences.try_emplace({A, B});
  if (!IsNew)
    return Entry->second;
  const uint64_t *First = All[A].data(), *Second = All[B].data();
  for (size_t Row = 0; Row < 2 * States.size(); ++Row) {
    // A run that has not restarted yet takes both rows of where it has come to.
    size_t NumWords = Row % 2 ? Width : 2 * Width;
    uint64_t *Into = &Scratch[Row * Width];
    for (size_t Word = 0; Word < Width; ++Word)
      for (uint64_t Bits = First[Row * Width + Word]; Bits; Bits &= Bits - 1) {
        const uint64_t *Onward =
            Second + row(64 * Word + std::countr_zero(Bits), false);
        for (size_t At = 0; At < NumWords; ++At)
          Into[At] |= Onward[At];
      }
  }
  return Entry->second = intern();
}

RunsId RunTable::both(RunsId A, RunsId B) {
  if (isWithin(A, B) || isWithin(B, A))
    return isWithin(A, B) ? B : A;
  std::ranges::transform(All[A], All[B], Scratch.begin(), std::bit_or());
  return intern();
}

bool RunTable::compare(RunsId A, RunsId B) {
  uint64_t Question = (uint64_t(A) << 31 | B) << 1;
  uint64_t &Answer =
      Comparisons[Question * 0x9E3779B97F4A7C15 >> (64 - ComparisonBits)];
  if ((Answer ^ Question) > 1)
    Answer = Question | std::ranges::equal(All[A], All[B],
                                           [](uint64_t Small, uint64_t Big) {
                                             return !(Small & ~Big);
                                           });
  return Answer & 1;
}

bool RunTable::goesRound(RunsId Id) const {
  for (size_t Each = 0; Each < States.size(); ++Each)
    if (hasRun(Id, Each, Each, true))
      return true;
  return false;
}
