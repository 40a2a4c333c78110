#include "encoding/TargetEncoding.h"

#include "llvm/ADT/STLExtras.h"

using namespace tmlower;
using I = Instruction;
using Status = Architecture::Status;

TargetEncoding::TargetEncoding(Circuit &C, const Architecture *Target,
                               std::vector<Position> Given,
                               const ThreadLayout &Threads,
                               const Matrix &SameLocation)
    : C(C), Target(Target), Positions(std::move(Given)),
      Continues(Threads.Continues), SameLocation(SameLocation),
      Columns(Positions.size()) {
  for (unsigned At = 0; At < Positions.size(); ++At)
    Columns[At][Principal].push_back({I::Load, Memory::Own, At});
  for (unsigned At = 0; At < Positions.size(); ++At)
    for (unsigned Part = 0; Part < Position::NumParts; ++Part)
      for (const RowChoice &Choice : Positions[At].Parts[Part])
        if (Choice.Chosen != False)
          place(Choice, At, Position::Part(Part));
  numberSlots();
  encodeEvents(Threads);
  encodeTransactions();
  encodeDependencies();
  X.chooseCommunication(C);
  requireFreeLock();
  X.finish(C);
}

void TargetEncoding::place(const RowChoice &Choice, unsigned At,
                           Position::Part Part) {
  std::vector<Step> Steps;
  int LastRead = -1, LastWrite = -1;
  for (const Instruction *Each : Choice.Code->Instructions) {
    if (Each->reads()) {
      LastRead = Steps.size();
      Steps.push_back({I::Load, Each->Tags | TagSet{Tag::Read}});
    }
    if (Each->writes()) {
      LastWrite = Steps.size();
      Steps.push_back({I::Store, Each->WriteTags | TagSet{Tag::Write},
                       Each->What != I::Store});
    }
    if (!Each->reads() && !Each->writes())
      Steps.push_back({Each->What, Each->Tags | TagSet{Tag::Fence}});
  }

  // The accesses that carry the source's values take the principal columns.
  Section Of = rowInfo(Choice.Code->Id).In;
  bool HasRead = Of == Section::Load || Of == Section::Rmw;
  bool HasWrite = Of == Section::Store || Of == Section::Rmw;
  constexpr Segment FirstSegment[] = {Opening, Subscribing, Before, Closing};
  Segment In = FirstSegment[Part];
  Memory Touches = Of == Section::Lock    ? Memory::Lock
                   : Of == Section::Fence ? Memory::Stack
                                          : Memory::Own;
  unsigned Here = At, Offset = 0;
  for (int Index = 0; Index < int(Steps.size()); ++Index) {
    Step &S = Steps[Index];
    if ((HasRead && Index == LastRead) || (HasWrite && Index == LastWrite)) {
      Here += In == After;
      S.Position = Here;
      S.In = Principal;
      In = After;
      Offset = 0;
      continue;
    }
    bool IsAccess = S.What == I::Load || S.What == I::Store;
    Column Wanted{S.What, IsAccess ? Touches : Memory::None, Here};
    std::vector<Column> &Existing = Columns[Here][In];
    while (Offset < Existing.size() &&
           (Existing[Offset].What != Wanted.What ||
            Existing[Offset].Touches != Wanted.Touches))
      ++Offset;
    if (Offset == Existing.size())
      Existing.push_back(Wanted);
    S.Position = Here;
    S.In = In;
    S.Offset = Offset++;
  }
  Placements.push_back({Choice, At, Steps});
}

void TargetEncoding::numberSlots() {
  for (auto &Segments : Columns) {
    auto &Start = Starts.emplace_back();
    for (unsigned In = 0; In < NumSegments; ++In) {
      Start[In] = SlotColumns.size();
      for (Column &Each : Segments[In]) {
        Each.Slot = SlotColumns.size();
        if (Each.Touches != Memory::None || Each.What == I::Fence)
          SlotColumns.push_back(Each);
      }
    }
    Start[NumSegments] = SlotColumns.size();
  }
}

void TargetEncoding::encodeEvents(const ThreadLayout &Threads) {
  std::vector<Slot> Slots(SlotColumns.size());
  for (const Placement &Each : Placements)
    for (const Step &S : Each.Steps)
      if (S.What == I::Load || S.What == I::Store || S.What == I::Fence)
        Slots[slotOf(S)].fill(C, Each.Choice.Chosen, S.Tags);
  X = SymbolicExecution(Slots);
  X.setThreads(C, {X.size(), [&](unsigned A, unsigned B) {
                     return Threads.SameThread(SlotColumns[A].Position,
                                               SlotColumns[B].Position);
                   }});
  X.setLocations(C, {X.size(), [&](unsigned A, unsigned B) {
                       const Column &One = SlotColumns[A],
                                    &Two = SlotColumns[B];
                       if (One.Touches != Two.Touches)
                         return False;
                       if (One.Touches == Memory::Own)
                         return SameLocation(One.Position, Two.Position);
                       return smt::constant(One.Touches == Memory::Lock ||
                                            One.Position == Two.Position);
                     }});
}

void TargetEncoding::encodeTransactions() {
  // What happens just before each slot.
  std::vector<Lit> Begins(X.size() + 1), Commits(X.size() + 1);
  for (const Placement &Each : Placements)
    for (const Step &S : Each.Steps)
      if (S.What == I::Begin || S.What == I::Commit) {
        Lit &Happens = (S.What == I::Begin ? Begins : Commits)[slotOf(S)];
        Happens = C.either(Happens, Each.Choice.Chosen);
      }
  // A position always has a slot, so a commit there precedes a begin.
  std::vector<Lit> Inside, Joins, Fails;
  for (unsigned At = 0; At < X.size(); ++At) {
    unsigned Here = SlotColumns[At].Position;
    Lit Goes = At == 0                                ? False
               : SlotColumns[At - 1].Position == Here ? True
                                                      : Continues[Here];
    Joins.push_back(At == 0 ? False
                            : C.all({Goes, Inside.back(), !Commits[At]}));
    Inside.push_back(C.either(Begins[At], Joins.back()));
    Fails.push_back(Positions[Here].Fails);
  }
  X.setTransactions(C, runs(C, Inside, Joins), Fails);
}

void TargetEncoding::addBranch(Lit When, unsigned Read, unsigned FirstSlot) {
  for (unsigned To = FirstSlot; To < X.size(); ++To) {
    Lit &Edge = X[Base::Ctrl](Read, To);
    Edge = C.either(Edge, C.both(When, X[Base::Po](Read, To)));
  }
}

void TargetEncoding::encodeDependencies() {
  for (const Placement &Each : Placements) {
    Lit Chosen = Each.Choice.Chosen;
    Section Of = rowInfo(Each.Choice.Code->Id).In;
    unsigned Read = 0, Write = 0;
    Status Tested = Status::Load;
    for (const Step &S : Each.Steps) {
      if (S.What == I::Load)
        Read = slotOf(S);
      if (S.Paired) {
        Lit &Edge = X[Base::Rmw](Read, slotOf(S));
        Edge = C.either(Edge, Chosen);
        Write = slotOf(S);
        if (!S.Tags.has(Tag::SingleInstruction))
          Tested = Target->StatusDependsOn;
        // A load's store-exclusive is given the value that was read.
        if (Lit &Data = X[Base::Data](Read, Write);
            !S.Tags.has(Tag::SingleInstruction) && Of == Section::Load)
          Data = C.either(Data, Chosen);
      }
      if (S.What == I::Branch && Tested != Status::Nothing)
        addBranch(Chosen, Tested == Status::Load ? Read : Write, slotOf(S));
    }
    if (Of != Section::Load && Of != Section::Rmw)
      continue;
    const Position &Here = Positions[Each.Position];
    addBranch(C.both(Chosen, Here.Guards), Read,
              Starts[Each.Steps.back().Position][Closing]);
    for (unsigned At = Each.Position; At < Positions.size(); ++At)
      for (const RowChoice &Close : Positions[At].Parts[Position::Closing])
        addBranch(C.all({Chosen, Here.Fails, Close.Chosen}), Read,
                  Starts[At][NumSegments]);
  }
}

void TargetEncoding::requireFreeLock() {
  std::vector<Lit> Takes(X.size()), NeedsFree(X.size());
  for (const Placement &Each : Placements) {
    RowId Id = Each.Choice.Code->Id;
    for (const Step &S : Each.Steps)
      if ((Id == RowId::LockAcquire || Id == RowId::Subscribe) &&
          (S.What == I::Load || S.What == I::Store)) {
        Lit &Role = (S.What == I::Load ? NeedsFree : Takes)[slotOf(S)];
        Role = C.either(Role, Each.Choice.Chosen);
      }
  }
  Matrix &Rf = X[Base::Rf];
  Rf.possible().forEachPair([&](unsigned Write, unsigned Read) {
    C.requireAny({!Rf(Write, Read), !Takes[Write], !NeedsFree[Read]});
    // Only one kind of row ever fills a column of the opening parts.
    if (Takes[Write] != False && NeedsFree[Read] != False)
      Rf(Write, Read) = False;
  });
}

Matrix TargetEncoding::project(const Matrix &OnSlots) const {
  return {unsigned(Positions.size()), [&](unsigned From, unsigned To) {
            return OnSlots(Starts[From][Principal], Starts[To][Principal]);
          }};
}

void TargetEncoding::projectCommunication(SymbolicExecution &Source) const {
  auto Main = [&](unsigned At) { return Starts[At][Principal]; };
  // A load that is compiled to a read-modify-write passes its value on.
  bool PassesOn = false;
  Matrix Flows(Source.size(), [&](unsigned From, unsigned To) {
    Lit Edge = X[Base::Rf](Main(From), Main(To));
    for (unsigned At = Starts[From][After]; At < Starts[From][Closing]; ++At) {
      PassesOn |= X[Base::Rf](At, Main(To)) != False;
      Edge = C.either(Edge, X[Base::Rf](At, Main(To)));
    }
    return Edge;
  });
  if (PassesOn)
    Flows = exactClosure(C, Flows);
  Source[Base::Rf] = {Source.size(), [&](unsigned From, unsigned To) {
                        return C.both(Flows(From, To),
                                      PassesOn ? Source.Slots[From][Tag::Write]
                                               : True);
                      }};
  Source[Base::Co] = project(X[Base::Co]);
}

Lit TargetEncoding::isUnread(unsigned At) const {
  unsigned Begin = Starts[At][Before], End = Starts[At][Closing];
  std::vector<Lit> Edges;
  for (unsigned Write = Begin; Write < End; ++Write)
    for (unsigned Read = 0; Read < SlotColumns.size(); ++Read)
      if (Read < Begin || Read >= End)
        Edges.push_back(X[Base::Rf](Write, Read));
  return !C.any(Edges);
}

Program TargetEncoding::decode(smt::Solver &Values) const {
  auto IdOf = [&](unsigned Write) {
    unsigned Earlier = llvm::count_if(X[Base::Co].column(Write), [&](Lit Edge) {
      return Values.value(Edge);
    });
    return int(Earlier * X.size() + Write);
  };
  std::vector<int> Locations(Positions.size(), Event::None);
  int NumLocations = 0;
  auto LocationOf = [&](unsigned At) {
    for (unsigned Other = 0; Other < At; ++Other)
      if (Locations[Other] >= 0 && Values.value(SameLocation(Other, At)))
        return Locations[At] = Locations[Other];
    return Locations[At] = NumLocations++;
  };

  Program P{Target, false, {}};
  std::vector<size_t> ThreadOf;
  for (Lit Each : Continues) {
    if (!Values.value(Each))
      P.Threads.emplace_back();
    ThreadOf.push_back(P.Threads.size() - 1);
  }
  for (const Placement &Each : Placements) {
    if (!Values.value(Each.Choice.Chosen))
      continue;
    Operation Op{*Each.Choice.Code};
    if (Op.section() < Section::Fence)
      Op.Location = LocationOf(Each.Position);
    Op.Guards = Op.reads() && Values.value(Positions[Each.Position].Guards);
    Op.Cancels =
        Op.opensBlock() && Values.value(Positions[Each.Position].Fails);
    for (const Step &S : Each.Steps) {
      if (S.What != I::Load && S.What != I::Store)
        continue;
      Access &Made =
          Op.Accesses.emplace_back(Access{S.What == I::Store, IdOf(slotOf(S))});
      for (unsigned Write = 0; Write < SlotColumns.size(); ++Write)
        if (Values.value(X[Base::Rf](Write, slotOf(S))))
          Made.ReadsFrom = IdOf(Write);
    }
    P.Threads[ThreadOf[Each.Position]].push_back(Op);
  }
  return P;
}

std::vector<Lit> TargetEncoding::decisions() const {
  std::vector<Lit> All = Continues;
  for (const Placement &Each : Placements)
    All.push_back(Each.Choice.Chosen);
  for (const Position &Each : Positions)
    All.push_back(Each.Fails);
  llvm::append_range(All, SameLocation.cells());
  llvm::append_range(All, X[Base::Rf].cells());
  llvm::append_range(All, X[Base::Co].cells());
  return All;
}
