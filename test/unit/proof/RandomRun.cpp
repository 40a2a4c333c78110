#include "RandomRun.h"

#include "llvm/ADT/STLExtras.h"

using namespace tmlower;
using namespace tmlower::proof;
using namespace tmlower::test;

using Pieces = std::vector<std::vector<const Piece *>>;

Compiled::Compiled(Mapping Given, bool WithLock) : Map(std::move(Given)) {
  ProgramScope Scope{&Map, {}, {}, WithLock};
  for (unsigned Id = 0; Id < unsigned(RowId::Begin); ++Id)
    for (const Row &Each : Map.alternatives(RowId(Id))) {
      const RowInfo &Info = rowInfo(Each.Id);
      if (!Info.Order)
        Scope.PlainRows.push_back(&Each);
      if (!Info.Cas || Info.Key == "acq_rel/acquire")
        Scope.Rows.push_back(&Each);
    }
  Letters = Alphabet::ofCompiledCode(Scope);
}

static Pieces randomPieces(const Alphabet &Letters, std::mt19937 &Random) {
  auto Pick = [&](Piece::Role Is, bool InHardware) -> const Piece * {
    std::vector<const Piece *> Fitting;
    for (const Piece &Each : Letters.Pieces)
      if (Each.Is == Is &&
          (Each.Points[0] == Letters.GapInHardware) == InHardware)
        Fitting.push_back(&Each);
    return Fitting.empty() ? nullptr : Fitting[Random() % Fitting.size()];
  };
  Pieces Threads(2 + Random() % 2);
  for (std::vector<const Piece *> &Thread : Threads)
    for (unsigned Left = 1 + Random() % 3; Left > 0; --Left) {
      unsigned Kind = Random() % 4;
      const Piece *Opens = Kind == 0   ? Pick(Piece::Begins, false)
                           : Kind == 1 ? Pick(Piece::Locks, false)
                                       : nullptr;
      bool InHardware = Opens && Kind == 0;
      if (Opens)
        Thread.push_back(Opens);
      for (unsigned More = Opens ? 1 + Random() % 2 : 1; More > 0; --More)
        Thread.push_back(Pick(Piece::Operation, InHardware));
      if (Opens)
        Thread.push_back(
            Pick(InHardware ? Piece::Commits : Piece::Unlocks, InHardware));
    }
  return Threads;
}

/// Lets the operations on one location, or on the lock, take turns.
static void communicate(Program &P, int Location, std::mt19937 &Random,
                        bool IsWild) {
  std::vector<std::vector<Operation *>> Waiting;
  for (std::vector<Operation> &Thread : P.Threads) {
    auto &Own = Waiting.emplace_back();
    for (Operation &Op : llvm::reverse(Thread))
      if (Op.Location == Location && Op.section() != Section::Fence &&
          !Op.Accesses.empty())
        Own.push_back(&Op);
    if (IsWild && Location != Event::None)
      llvm::shuffle(Own.begin(), Own.end(), Random);
  }
  int Latest = Access::Initial, Older = Latest, Next = 100 * (Location + 2);
  for (size_t Turn = 0;
       !llvm::all_of(Waiting, [](auto &Each) { return Each.empty(); });) {
    if (Waiting[Turn].empty()) {
      Turn = Random() % Waiting.size();
      continue;
    }
    Operation &Op = *Waiting[Turn].back();
    Waiting[Turn].pop_back();
    for (Access &Each : Op.Accesses) {
      Each.Id = Next++;
      Each.ReadsFrom = IsWild && Location != Event::None && Random() % 3 == 0
                           ? Older
                           : Latest;
      if (Each.Writes)
        Older = std::exchange(Latest, Each.Id);
    }
    if (Op.Code.Id != RowId::LockAcquire)
      Turn = Random() % Waiting.size();
  }
}

static Program programOf(const Pieces &Threads, const Mapping &Map,
                         std::mt19937 &Random, bool IsWild) {
  constexpr int NumLocations = 2;
  Program P{Map.Target, false, {}};
  for (const std::vector<const Piece *> &Thread : Threads) {
    std::vector<Operation> &Operations = P.Threads.emplace_back();
    for (const Piece *Each : Thread) {
      if (Each->Code->Id == RowId::Subscribe)
        Operations.push_back({Map.row(RowId::Begin)});
      Operation &Op = Operations.emplace_back(Operation{*Each->Code});
      if (Op.section() < Section::Fence)
        Op.Location = Random() % NumLocations;
      Op.Guards = Op.reads() && Random() % 4 == 0;
      Op.Accesses = accessesOf(Op.Code);
    }
  }
  for (int Location = Event::None; Location < NumLocations; ++Location)
    communicate(P, Location, Random, IsWild);
  return P;
}

static std::vector<RandomRun::Point> pointsOf(const Pieces &Threads,
                                              const ExecutionPair &Run,
                                              const Alphabet &Letters) {
  constexpr int None = RandomRun::None;
  std::vector<RandomRun::Point> Points;
  int Rows = 0;
  for (int Thread = 0; Thread < int(Threads.size()); ++Thread) {
    auto Origin = Run.Origins[Thread].begin();
    int Block = None;
    Points.push_back({*Letters.GapOutside, Thread});
    for (const Piece *Each : Threads[Thread]) {
      ++Rows;
      std::vector<unsigned> Events;
      if (Each->Code->Id == RowId::Subscribe)
        Events = Origin++->Target;
      llvm::append_range(Events, Origin->Target);
      auto Event = Events.begin();
      auto Source = Origin++->Source.begin();
      if (Each->Is == Piece::Begins || Each->Is == Piece::Locks)
        Block = Rows;
      for (SiteId Id : llvm::ArrayRef(Each->Points).drop_front().drop_back()) {
        const Site &Here = Letters.Sites[Id];
        int Target = Here.Target ? int(*Event++) : None;
        bool IsInside = Each->Is == Piece::Operation ||
                        Run.Target.Events[Target].is(Tag::Committed);
        Points.push_back({Id, Thread, IsInside ? Block : None, Rows,
                          Here.Source ? int(*Source++) : None, Target});
      }
      if (Each->Is == Piece::Commits || Each->Is == Piece::Unlocks)
        Block = None;
      Points.push_back({Each->Points.back(), Thread, Block});
    }
  }
  int NumData = Run.Source.LocationNames.size();
  for (int At = 0; At < int(Run.Target.size()); ++At)
    if (const Event &E = Run.Target.Events[At]; E.is(Tag::Initial))
      Points.push_back({0, None, None, None,
                        E.Location < NumData
                            ? int(Run.Source.size()) - NumData + E.Location
                            : None,
                        At});
  return Points;
}

static Link trueLink(const RandomRun &Of, const Alphabet &Letters,
                     unsigned FromAt, unsigned ToAt) {
  using enum Fact;
  constexpr int None = RandomRun::None;
  const Execution &X = Of.Run.Target;
  const RandomRun::Point &From = Of.Points[FromAt], &To = Of.Points[ToAt];
  auto Share = [&](int RandomRun::Point::*Field) {
    return From.*Field != None && From.*Field == To.*Field;
  };
  auto Has = [&](const Relation &Edges) {
    return From.Target != None && To.Target != None &&
           Edges.has(From.Target, To.Target);
  };
  auto LocationOf = [&](const RandomRun::Point &At) {
    return At.Target == None ? None : X.Events[At.Target].Location;
  };
  auto RankOf = [&](unsigned At) {
    bool Reads = X.Events[At].is(Tag::Read);
    unsigned Write = Reads ? X.sourceOf(At) : At, Rank = Reads;
    X.Co.forEachPair(
        [&](unsigned, unsigned Later) { Rank += 2 * (Later == Write); });
    return Rank;
  };
  bool IsPo = Share(&RandomRun::Point::Thread) && FromAt < ToAt;
  bool IsLoc = LocationOf(From) != None && LocationOf(From) == LocationOf(To);
  bool IsOnward =
      IsLoc && FromAt != ToAt && RankOf(From.Target) <= RankOf(To.Target);
  bool Branches = IsPo && LocationOf(From) != None;
  for (const RandomRun::Point &Later : llvm::drop_begin(Of.Points, ToAt))
    if (Branches && Later.Thread == From.Thread && Later.Target != None)
      Branches = X.Ctrl.has(From.Target, Later.Target);
  Link Known =
      Link::of(Po, IsPo) + Link::of(Rf, Has(X.Rf)) +
      Link::of(Onward, IsOnward) + Link::of(Marked, IsOnward) +
      Link::of(Rmw, Has(X.Rmw)) + Link::of(Addr, Has(X.Addr)) +
      Link::of(Data, Has(X.Data)) + Link::of(Ctrl, Branches) +
      Link::of(FromHome, From.Thread == 0) + Link::of(Same, FromAt == ToAt) +
      Link::of(SameThread, FromAt == ToAt || Share(&RandomRun::Point::Thread)) +
      Link::of(Loc, IsLoc) + Link::of(Block, Share(&RandomRun::Point::Block)) +
      Link::of(SameRow, Share(&RandomRun::Point::Row));
  return Known + Link::of(HasWrite, Letters.Sites[From.Site].is(Tag::Write) ||
                                        Letters.Sites[To.Site].is(Tag::Write));
}

RandomRun::RandomRun(const Compiled &Code, std::mt19937 &Random, bool IsWild) {
  static const cat::Model Isolated = cat::loadModel("strong-isolation");
  Pieces Threads;
  do {
    Threads = randomPieces(Code.Letters, Random);
    Run = executionsOf(programOf(Threads, Code.Map, Random, IsWild));
  } while (!IsWild && !cat::Evaluator(Isolated).judge(Run.Target).Consistent);
  Points = pointsOf(Threads, Run, Code.Letters);
  Links.assign(Points.size(), std::vector<Link>(Points.size()));
  for (unsigned From = 0; From < Points.size(); ++From)
    for (unsigned To = 0; To < Points.size(); ++To) {
      Link Forward = trueLink(*this, Code.Letters, From, To);
      Links[From][To] = Links[From][To] + Forward;
      Links[To][From] = Links[To][From] + Forward.flipped();
    }
}
