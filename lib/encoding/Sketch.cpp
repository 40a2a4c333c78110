#include "encoding/Sketch.h"

#include "llvm/ADT/STLExtras.h"

#include <ranges>

using namespace tmlower;

Sketch Sketch::of(const Program &P) {
  ExecutionPair Run = executionsOf(P);
  Sketch Result;
  for (auto [Thread, Origins] : llvm::zip(P.Threads, Run.Origins)) {
    std::vector<Step> Steps;
    Step Next{nullptr, {}};
    for (auto [At, Op, Made] : llvm::enumerate(Thread, Origins)) {
      if (Op.opensBlock() || Op.closesBlock())
        Next = {nullptr,
                {},
                Op.opensBlock() ? int(At) : Outside,
                Op.Code.Id == RowId::LockAcquire};
      if (Made.Source.empty())
        continue;
      Steps.emplace_back(Next).Code = &Op.Code;
      if (Op.section() != Section::Fence)
        Steps.back().Location = Op.Location;
      for (unsigned Each : Made.Source)
        Steps.back().Events.push_back(Run.Source.Events[Each].Tags);
    }
    if (!Steps.empty())
      Result.Threads.push_back(Steps);
  }
  return Result;
}

static void setAccess(Sketch::Step &Of, const Row &Code) {
  Of.Code = &Code;
  Of.Events = {sourceTags(Code)};
}

static void makeSeqCst(Sketch::Step &Of, const Mapping &Map) {
  const RowInfo &Info = rowInfo(Of.Code->Id);
  if (Info.Order && (Info.In == Section::Load || Info.In == Section::Store))
    setAccess(Of, Map.row(Info.In == Section::Load ? RowId::LoadSeqCst
                                                   : RowId::StoreSeqCst));
}

/// The load and the store that order as much as the halves of an update do.
static std::array<RowId, 2> halvesOf(RowId Update) {
  Tag Order = rowInfo(Update).Order.value();
  if (Order == Tag::SeqCst)
    return {RowId::LoadSeqCst, RowId::StoreSeqCst};
  auto Is = [&](Tag Half) { return Order == Half || Order == Tag::AcqRel; };
  return {Is(Tag::Acquire) ? RowId::LoadAcquire : RowId::LoadRelaxed,
          Is(Tag::Release) ? RowId::StoreRelease : RowId::StoreRelaxed};
}

/// The locations that the removed steps had are set free, to close the gap.
static Sketch without(Sketch Rest, size_t Thread, size_t First, size_t End) {
  std::vector<Sketch::Step> &Own = Rest.Threads[Thread];
  for (size_t At = First; At < End; ++At)
    if (std::optional<int> Freed = Own[At].Location)
      for (Sketch::Step &Each : std::views::join(Rest.Threads))
        if (Each.Location == Freed)
          Each.Location.reset();
  Own.erase(Own.begin() + First, Own.begin() + End);
  std::erase(Rest.Threads, std::vector<Sketch::Step>());
  return Rest;
}

Sketch Sketch::withFreeLocations() const {
  Sketch Free = *this;
  for (Step &Each : std::views::join(Free.Threads))
    Each.Location.reset();
  return Free;
}

std::vector<Sketch> Sketch::smallerOnes(const Mapping *Map) const {
  std::vector<Sketch> All;
  for (auto [Thread, Steps] : llvm::enumerate(Threads))
    if (Threads.size() > 1)
      All.push_back(without(*this, Thread, 0, Steps.size()));
  for (auto [Thread, Steps] : llvm::enumerate(Threads))
    for (size_t At = 0; At < Steps.size() && Steps.size() > 1; ++At)
      All.push_back(without(*this, Thread, At, At + 1));
  for (auto [Thread, Steps] : llvm::enumerate(Threads))
    for (auto [At, Own] : llvm::enumerate(Steps))
      if (Map && Own.Events.size() == 2)
        for (RowId Id : halvesOf(Own.Code->Id))
          setAccess(All.emplace_back(*this).Threads[Thread][At], Map->row(Id));
      else if (Map && Own.Events[0].has(Tag::Fence) && Steps.size() > 1)
        for (Step &Each : All.emplace_back(without(*this, Thread, At, At + 1))
                              .Threads[Thread])
          makeSeqCst(Each, *Map);
  return All;
}

Sketch Sketch::withFewerRaces(const Mapping &Map) const {
  Sketch Atomic = *this;
  for (std::vector<Step> &Thread : Atomic.Threads)
    for (Step &Each : Thread) {
      bool Loads = Each.Code->Id == RowId::LoadPlain;
      if ((!Loads && Each.Code->Id != RowId::StorePlain) ||
          (Map.OnlyAtomicBlocks && Each.Block != Outside && !Each.IsLocked))
        continue;
      setAccess(Each,
                Map.row(Loads ? RowId::LoadRelaxed : RowId::StoreRelaxed));
    }
  return Atomic;
}
