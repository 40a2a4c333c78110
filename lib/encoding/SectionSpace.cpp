#include "encoding/SectionSpace.h"

#include "encoding/ProgramSpace.h"

using namespace tmlower;

std::vector<std::string> SectionSpace::patterns(unsigned Length) {
  if (Length == 0)
    return {""};
  std::vector<std::string> Result;
  for (unsigned Span = Length; Span > 0; --Span) {
    std::string First = Span == 1 ? std::string(1, Data)
                                  : Lock + std::string(Span - 2, Data) + Unlock;
    for (const std::string &Rest : patterns(Length - Span))
      Result.push_back(First + Rest);
  }
  return Result;
}

SectionSpace::Counts SectionSpace::count(const Shape &Fixed) {
  Counts Has;
  char Previous = Unlock;
  bool IsOpen = false;
  for (char Each : Fixed.pattern()) {
    IsOpen ^= Each != Data;
    Has.FilledSections += Previous == Lock && Each == Data;
    (IsOpen ? Has.Inside : Has.Outside) += Each == Data;
    Previous = Each;
  }
  return Has;
}

SectionSpace::SectionSpace(Circuit &C, const Shape &Fixed, const Mapping &Map)
    : C(C), Threads(C, Fixed), Positions(Threads.size()) {
  std::vector<Slot> Slots;
  std::vector<Lit> IsAccess;
  for (unsigned At = 0; At < Threads.size(); ++At) {
    Slots.push_back(choosePosition(At, Map));
    IsAccess.push_back(Slots.back().Exists);
  }
  Matrix SameLocation = freshEquivalence(C, IsAccess);
  Target.emplace(C, Map.Target, Positions, Threads, SameLocation);
  Source = SymbolicExecution(Slots);
  Source.setThreads(C, Threads.SameThread);
  Source.setLocations(C, SameLocation);
  Matrix SameSection = runs(C, Inside, Joins);
  Source[Base::Scr] = {Source.size(), [&](unsigned I, unsigned J) {
                         return C.all(
                             {IsAccess[I], IsAccess[J], SameSection(I, J)});
                       }};
  Target->projectCommunication(Source);
  Source.finish(C);
}

Slot SectionSpace::choosePosition(unsigned At, const Mapping &Map) {
  Lit WasOpen = At == 0 ? False : Open[At - 1];
  char Given = Threads.Pattern[At];
  Lit Calls = Given == '.' ? C.fresh() : smt::constant(Given != Data);
  Lit Locks = C.both(Calls, !WasOpen), Unlocks = C.both(Calls, WasOpen);
  Joins.push_back(WasOpen);
  Inside.push_back(C.either(WasOpen, Locks));
  Open.push_back(C.both(Inside[At], !Unlocks));
  C.requireAny({!Open[At], Threads.continues(At + 1)});
  Lit Elides = Elided.emplace_back(
      C.either(C.both(Locks, C.fresh()),
               At == 0 ? False : C.both(WasOpen, Elided[At - 1])));

  Lit Writes = C.fresh();
  Lit Stores = C.both(!Calls, Writes), Loads = C.both(!Calls, !Writes);
  auto Choose = [&](Position::Part Part, RowId Id, Lit When) {
    chooseAlternative(C, Map, Id, When, Positions[At].Parts[Part]);
  };
  Choose(Position::Opening, RowId::Begin, C.both(Locks, Elides));
  Choose(Position::Subscribing, RowId::Subscribe, C.both(Locks, Elides));
  Choose(Position::Closing, RowId::Commit, C.both(Unlocks, Elides));
  Choose(Position::Opening, RowId::LockAcquire, C.both(Locks, !Elides));
  Choose(Position::Closing, RowId::LockRelease, C.both(Unlocks, !Elides));
  Choose(Position::Own, RowId::LoadPlain, Loads);
  Choose(Position::Own, RowId::StorePlain, Stores);
  Slot Made;
  Made.fill(C, Loads, {Tag::Read});
  Made.fill(C, Stores, {Tag::Write});
  return Made;
}

void SectionSpace::breakSymmetry() const {
  std::vector<std::vector<Lit>> Features;
  for (unsigned At = 0; At < Threads.size(); ++At)
    Features.push_back({Elided[At], Source.Slots[At][Tag::Write]});
  Threads.breakSymmetry(
      C, Features, {Source[Base::Loc], Source[Base::Co], Source[Base::Rf]});
}
