// Lays out the events and the fixed relations of a candidate.
#include "litmus/Candidate.h"

#include "llvm/ADT/STLExtras.h"

using namespace tmlower;
using namespace tmlower::litmus;
using isa::Joins;

static bool isAccess(const Effect &Each) {
  return Each.Happens.is(Tag::Read) || Each.Happens.is(Tag::Write);
}

void Candidate::layOut(const std::vector<const Path *> &Paths) {
  Chosen = &Paths;
  cutIntoCells();
  X.Events.clear();
  EffectOf.assign(Cells.size(), nullptr);
  for (auto [Index, Each] : llvm::enumerate(Cells)) {
    Each.Writes.push_back(Index);
    X.Events.push_back({{Tag::Write, Tag::Initial}, Event::None, int(Index)});
  }
  EventsOf.resize(Paths.size());
  FirstSlot.assign(1, 0);
  for (unsigned Thread = 0; Thread < Paths.size(); ++Thread) {
    addEvents(Thread);
    FirstSlot.push_back(FirstSlot.back() + Paths[Thread]->Terms.size());
  }
  X.resetRelations();
  for (unsigned Thread = 0; Thread < Paths.size(); ++Thread)
    addRelations(Thread);
  for (const Cell &Each : Cells)
    for (unsigned Write : llvm::drop_begin(Each.Writes))
      X.Co.add(Each.Writes[0], Write);
  Source.assign(X.size(), -1);
  Slots.resize(FirstSlot.back());
  ++Round;
}

void Candidate::cutIntoCells() {
  // Where an access starts or ends, and how the number of them changes there.
  llvm::SmallVector<std::tuple<unsigned, unsigned, int>, 64> Edges;
  for (const Path *Own : *Chosen)
    for (const Effect &Each : Own->Effects)
      if (isAccess(Each)) {
        Edges.emplace_back(Each.Happens.Location, Each.Start, 1);
        Edges.emplace_back(Each.Happens.Location, Each.Start + Each.Bytes, -1);
      }
  llvm::sort(Edges);
  Cells.clear();
  int Open = 0;
  unsigned Last = 0;
  for (auto [Location, At, Change] : Edges) {
    if (Open > 0 && At > Last)
      Cells.push_back({Location, Last, At - Last});
    Open += Change;
    Last = At;
  }
}

Candidate::Span Candidate::cellsOf(unsigned Location, unsigned Start,
                                   unsigned Bytes) const {
  auto First = llvm::partition_point(Cells, [&](const Cell &Each) {
    return std::pair(Each.Location, Each.Start + Each.Bytes) <=
           std::pair(Location, Start);
  });
  auto End = std::find_if(First, Cells.end(), [&](const Cell &Each) {
    return Each.Location != Location || Each.Start >= Start + Bytes;
  });
  return {unsigned(First - Cells.begin()), unsigned(End - First)};
}

void Candidate::addEvents(unsigned Thread) {
  EventsOf[Thread].clear();
  int Access = Event::None, Unordered = Event::None;
  for (const Effect &Each : (*Chosen)[Thread]->Effects) {
    Span Covered = isAccess(Each)
                       ? cellsOf(Each.Happens.Location, Each.Start, Each.Bytes)
                       : Span{0, Each.Happens.is(Tag::Fence)};
    EventsOf[Thread].push_back({X.size(), Covered.Count});
    if (Each.Joining != Joins::Atomically)
      Access = X.size();
    if (Each.Joining == Joins::Nothing)
      Unordered = X.size();
    for (unsigned Part = 0; Part < Covered.Count; ++Part) {
      unsigned Here = X.size();
      Event &New = X.Events.emplace_back(Each.Happens);
      EffectOf.push_back(&Each);
      if (!isAccess(Each))
        continue;
      New.Access = Access;
      New.Unordered = Unordered;
      Cell &In = Cells[New.Location = Covered.First + Part];
      bool IsFirst = In.Reads.empty() && In.Writes.size() == 1;
      In.Owner = IsFirst || In.Owner == int(Thread) ? Thread : Event::None;
      (New.is(Tag::Write) ? In.Writes : In.Reads).push_back(Here);
    }
  }
}

void Candidate::addRelations(unsigned Thread) {
  const std::vector<Span> &Own = EventsOf[Thread];
  for (auto [Each, To] : llvm::zip((*Chosen)[Thread]->Effects, Own)) {
    auto Join = [&](Relation &Edges, const EffectSet &Earlier,
                    bool WithinCells = false) {
      for (unsigned Index : Earlier.set_bits())
        for (unsigned I = Own[Index].First;
             I < Own[Index].First + Own[Index].Count; ++I)
          for (unsigned J = To.First; J < To.First + To.Count; ++J)
            if (!WithinCells || X.Events[I].Location == X.Events[J].Location)
              Edges.add(I, J);
    };
    Join(X.Addr, Each.Addr.Plain);
    Join(X.Data, Each.Data.Plain);
    Join(X.Ctrl, Each.Ctrl.Plain);
    Join(X.PickAddr, Each.Addr.Picked);
    Join(X.PickData, Each.Data.Picked);
    Join(X.PickCtrl, Each.Ctrl.Picked);
    // A store-exclusive waits for all of its load, as herd has it.
    bool IsOneOperation = Each.Happens.is(Tag::SingleInstruction) ||
                          !Each.Happens.is(Tag::Exclusive);
    Join(X.Rmw, Each.PairedWith, IsOneOperation);
  }
}

void Candidate::setSource(unsigned Read, int Write) {
  if (Source[Read] >= 0)
    X.Rf.remove(Source[Read], Read);
  if ((Source[Read] = Write) >= 0)
    X.Rf.add(Write, Read);
  ++Round;
}

const Effect *Candidate::sharedSplitAccess() const {
  for (unsigned I = Cells.size(); I + 1 < X.size(); ++I) {
    const Event &One = X.Events[I], &Next = X.Events[I + 1];
    if (One.Access != Event::None && One.Access == Next.Access &&
        (Cells[One.Location].Owner == Event::None ||
         Cells[Next.Location].Owner == Event::None))
      return EffectOf[I];
  }
  return nullptr;
}

bool Candidate::dependsOnByteOrder() const {
  for (unsigned I = Cells.size(); I < X.size(); ++I) {
    if (X.Events[I].Location == Event::None)
      continue;
    const Cell &Own = Cells[X.Events[I].Location];
    const Location &In = Run.Locations[Own.Location];
    if (Own.Bytes < EffectOf[I]->Bytes || Own.Bytes < In.Type.Bytes ||
        (In.IsArray && Own.Bytes > In.Type.Bytes))
      return true;
  }
  return false;
}
