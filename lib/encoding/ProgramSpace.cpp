#include "encoding/ProgramSpace.h"

#include "llvm/ADT/STLExtras.h"

using namespace tmlower;

void tmlower::chooseAlternative(Circuit &C, const Mapping &Map, RowId Id,
                                Lit When, std::vector<RowChoice> &Into) {
  const std::vector<Row> &Rows = Map.alternatives(Id);
  for (const Row &Each : Rows) {
    Lit This = &Each == &Rows.back() ? True : C.fresh();
    Into.push_back({C.both(When, This), &Each});
    When = C.both(When, !This);
  }
}

ProgramSpace::ProgramSpace(Circuit &C, const Shape &Fixed,
                           const ProgramFeatures &Features,
                           const Sketch *Pinned)
    : C(C), Features(Features), Threads(C, Fixed),
      Blocks(C, Threads, Features.Map->hasTransactions(),
             Features.FailedBlocks),
      Positions(Threads.size()),
      Locked(Features.Fallback ? Blocks.perBlockChoice(C)
                               : std::vector(Threads.size(), False)) {
  if (Pinned)
    pin(*Pinned);
  std::vector<Slot> Slots(Threads.size());
  std::vector<Lit> IsAccess;
  for (unsigned At = 0; At < Threads.size(); ++At) {
    chooseOperation(At, Slots);
    chooseBlockRows(At);
    Slots[At].Exists = True;
    IsAccess.push_back(!Slots[At][Tag::Fence]);
  }
  Matrix SameLocation = freshEquivalence(C, IsAccess);
  separateWidths(SameLocation);
  Target.emplace(C, Features.Map->Target, Positions, Threads, SameLocation);
  Source = SymbolicExecution(Slots);
  if (Pinned)
    pinLocations(*Pinned, SameLocation);
  buildSource(SameLocation);
}

void ProgramSpace::pinLocations(const Sketch &Operations,
                                const Matrix &SameLocation) {
  std::vector<std::optional<int>> Wanted;
  for (const std::vector<Sketch::Step> &Thread : Operations.Threads)
    for (const Sketch::Step &Each : Thread)
      Wanted.resize(Wanted.size() + Each.Events.size(), Each.Location);
  for (size_t J = 0; J < Wanted.size(); ++J)
    for (size_t I = 0; I < J; ++I)
      if (Wanted[I] && Wanted[J])
        C.require(Wanted[I] == Wanted[J] ? SameLocation(I, J)
                                         : !SameLocation(I, J));
}

void ProgramSpace::pin(const Sketch &Operations) {
  for (const std::vector<Sketch::Step> &Thread : Operations.Threads) {
    int Open = Sketch::Outside;
    for (const Sketch::Step &Each : Thread)
      for (size_t Half = 0; Half < Each.Events.size(); ++Half) {
        size_t At = PinnedRows.size();
        PinnedRows.emplace_back(Half == 0, Each.Code);
        bool IsInside = Each.Block != Sketch::Outside;
        Blocks.Inside[At] = smt::constant(IsInside);
        Blocks.Joins[At] = smt::constant(
            std::exchange(Open, Each.Block) == Each.Block && IsInside);
        Blocks.Fails[At] = False;
        Locked[At] = smt::constant(Each.IsLocked);
      }
  }
}

void ProgramSpace::chooseOperation(unsigned At, std::vector<Slot> &Slots) {
  Lit PlainOnly = C.all({smt::constant(Features.Map->OnlyAtomicBlocks),
                         Blocks.Inside[At], !Locked[At]});
  Lit RmwFits = At + 1 == Threads.size()
                    ? False
                    : C.both(Threads.continues(At + 1),
                             C.either(Blocks.joins(At + 1),
                                      C.both(!Blocks.Inside[At],
                                             !Blocks.Inside[At + 1])));
  std::vector<const Row *> Rows = Features.Rows;
  for (const Row *Each : Features.PlainRows)
    if (!llvm::is_contained(Rows, Each))
      Rows.push_back(Each);
  bool IsPinned = !PinnedRows.empty();
  auto IsAmong = [&](const std::vector<const Row *> &Listed, const Row *Each) {
    return IsPinned || llvm::is_contained(Listed, Each);
  };

  std::vector<Lit> Choices{At == 0 ? False : StartsRmw[At - 1]}, Rmws;
  for (const Row *Each : IsPinned ? PinnedRows[At] : Rows) {
    Section Of = rowInfo(Each->Id).In;
    Lit Allowed = C.all({IsAmong(Features.Rows, Each) ? True : PlainOnly,
                         IsAmong(Features.PlainRows, Each) ? True : !PlainOnly,
                         Of == Section::Rmw ? RmwFits : True});
    if (Allowed == False)
      continue;
    Lit Chosen = Choices.emplace_back(IsPinned ? True : C.fresh());
    C.requireAny({!Chosen, Allowed});
    Positions[At].Parts[Position::Own].push_back({Chosen, Each});
    TagSet Tags = sourceTags(*Each);
    if (Of == Section::Rmw) {
      Rmws.push_back(Chosen);
      TagSet Second = Tags | TagSet{Tag::Write};
      Second.remove(Tag::NoReturn);
      Slots[At + 1].fill(C, Chosen, Second);
    }
    if (Of != Section::Fence)
      Tags.add(Of == Section::Store ? Tag::Write : Tag::Read);
    Slots[At].fill(C, Chosen, Tags);
  }
  C.require(C.any(Choices));
  C.requireAtMostOne(Choices);
  StartsRmw.push_back(C.any(Rmws));
  if (Features.Guards)
    Positions[At].Guards =
        C.all({C.fresh(), Slots[At][Tag::Read], !Slots[At][Tag::NoReturn]});
}

void ProgramSpace::chooseBlockRows(unsigned At) {
  Position &Here = Positions[At];
  Here.Fails = Blocks.Fails[At];
  // Under the lock a cancel is undone in software, which no row describes.
  C.requireAny({!Here.Fails, !Locked[At]});
  auto Choose = [&](Position::Part Part, RowId Id, Lit Edge, Lit Mode) {
    chooseAlternative(C, *Features.Map, Id, C.both(Edge, Mode),
                      Here.Parts[Part]);
  };
  Lit Opens = Blocks.opens(C, At), Closes = Blocks.closes(C, At);
  Choose(Position::Opening, RowId::Begin, Opens, !Locked[At]);
  Choose(Position::Closing, RowId::Commit, Closes, !Locked[At]);
  if (!Features.Fallback)
    return;
  Choose(Position::Subscribing, RowId::Subscribe, Opens, !Locked[At]);
  Choose(Position::Opening, RowId::LockAcquire, Opens, Locked[At]);
  Choose(Position::Closing, RowId::LockRelease, Closes, Locked[At]);
}

/// Only a help to the solver: the confirmation has the exact rule.
void ProgramSpace::separateWidths(const Matrix &SameLocation) const {
  for (unsigned At = 0; At < Positions.size(); ++At)
    for (unsigned Other = 0; Other < At; ++Other)
      for (const RowChoice &One : Positions[At].Parts[Position::Own])
        for (const RowChoice &Two : Positions[Other].Parts[Position::Own])
          if (!(One.Code->Widths & Two.Code->Widths))
            C.requireAny({!One.Chosen, !Two.Chosen, !SameLocation(At, Other)});
}

void ProgramSpace::buildSource(const Matrix &SameLocation) {
  Source.setThreads(C, Threads.SameThread);
  Source[Base::Loc] = {Source.size(), [&](unsigned I, unsigned J) {
                         return I == J ? Source.isAccess(C, I)
                                       : SameLocation(I, J);
                       }};
  Source.setTransactions(C, runs(C, Blocks.Inside, Blocks.Joins), Blocks.Fails);
  for (unsigned At = 0; At + 1 < Source.size(); ++At) {
    Source[Base::Rmw](At, At + 1) = StartsRmw[At];
    C.requireAny({!StartsRmw[At], SameLocation(At, At + 1)});
    for (unsigned To = At + 1; To < Source.size(); ++To)
      Source[Base::Ctrl](At, To) =
          C.all({Positions[At].Guards, Source[Base::Po](At, To),
                 !Source[Base::Rmw](At, To)});
  }
  Target->projectCommunication(Source);
  Source.finish(C);
}

void ProgramSpace::breakSymmetry(const std::optional<Matrix> &Witness) const {
  // This is twice as fast: it settles variables that the proof needs anyway.
  if (Witness)
    return Threads.sortEqualThreads(C, Target->project(*Witness));
  std::vector<std::vector<Lit>> Features;
  for (unsigned At = 0; At < Threads.size(); ++At)
    Features.push_back({Source.Slots[At][Tag::Write],
                        Source.Slots[At][Tag::Read], Blocks.Inside[At],
                        Locked[At]});
  Threads.breakSymmetry(
      C, Features, {Source[Base::Loc], Source[Base::Co], Source[Base::Rf]});
}

std::vector<Lit> ProgramSpace::decisions() const {
  std::vector<Lit> All = Target->decisions();
  for (const Position &Each : Positions)
    All.push_back(Each.Guards);
  return All;
}
