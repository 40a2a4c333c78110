#include "unbounded/WalkLayout.h"

#include "llvm/ADT/IntEqClasses.h"
#include "llvm/ADT/StringExtras.h"

#include <numeric>

using namespace tmlower;
using namespace tmlower::proof;
using enum Fact;

/// Joins the ends of each edge that has one of those facts.
static llvm::IntEqClasses classesBy(const Walk &Closed, Link Any) {
  llvm::IntEqClasses Classes(Closed.Points.size());
  Classes.join(0, Closed.Points.size() - 1);
  for (const Walk::Edge &Each : Closed.Edges) {
    if (Each.Known.Yes & Any.Yes)
      Classes.join(Each.From, Each.To);
    if (Any.has(SameThread) && Each.Known.has(ToHome))
      Classes.join(0, Each.To);
  }
  Classes.compress();
  return Classes;
}

/// For each class, a number that grows along program order. Where the walk
/// leaves that order open, the two choices of \p IsLate tend to differ.
static std::vector<int>
ranksOf(const Walk &Closed, const llvm::IntEqClasses &Classes, bool IsLate) {
  Relation Before(Classes.getNumClasses());
  for (const auto &[From, To, Known] : Closed.Edges)
    if (Classes[From] != Classes[To] && (Known.has(Po) || Known.has(PoBack)))
      Before.add(Classes[Known.has(Po) ? From : To],
                 Classes[Known.has(Po) ? To : From]);
  Before.closeTransitively();
  std::vector<int> Ranks(Before.size());
  std::iota(Ranks.rbegin(), Ranks.rend(), 0);
  Before.forEachPair([&](unsigned Earlier, unsigned Later) {
    Ranks[IsLate ? Earlier : Later] += Before.size();
  });
  for (int &Each : Ranks)
    Each = IsLate ? -Each : Each;
  return Ranks;
}

static Sketch sketchOf(const Walk &Closed, const Alphabet &Letters,
                       bool IsLate) {
  llvm::IntEqClasses Threads = classesBy(Closed, yes(Same, SameThread)),
                     Blocks = classesBy(Closed, yes(Same, SameRow, Block)),
                     Operations = classesBy(Closed, yes(Same, SameRow)),
                     Locations = classesBy(Closed, yes(Same, SameRow, Loc));
  std::vector<int> BlockRanks = ranksOf(Closed, Blocks, IsLate),
                   OperationRanks = ranksOf(Closed, Operations, IsLate);
  std::map<unsigned, std::map<std::pair<int, int>, Sketch::Step>> Sorted;
  for (auto [At, Id] : llvm::enumerate(Closed.Points)) {
    const Site &Here = Letters.Sites[Id];
    if (Here.Piece < 0 || Letters.Pieces[Here.Piece].Is != Piece::Operation)
      continue;
    const Piece &Own = Letters.Pieces[Here.Piece];
    bool IsLocked =
        Here.In == BlockKind::MaybeLocked &&
        llvm::any_of(Closed.Edges, [&](const Walk::Edge &Each) {
          return Each.Known.has(Block) && Blocks[Each.From] == Blocks[At];
        });
    bool IsInside = IsLocked || Here.In == BlockKind::Hardware;
    Sketch::Step New{
        Own.Code, {}, IsInside ? int(Blocks[At]) : Sketch::Outside, IsLocked};
    if (Own.Code && rowInfo(Own.Code->Id).In != Section::Fence)
      New.Location = Locations[At];
    for (SiteId Each : Own.Points)
      if (const std::optional<TagSet> &Tags = Letters.Sites[Each].Source)
        New.Events.push_back(*Tags);
    Sorted[Threads[At]]
          [{BlockRanks[Blocks[At]], OperationRanks[Operations[At]]}] = New;
  }
  Sketch Result;
  for (const auto &[Number, Steps] : Sorted)
    llvm::append_range(Result.Threads.emplace_back(),
                       llvm::make_second_range(Steps));
  return Result;
}

std::vector<Sketch> tmlower::sketchesOf(const Walk &Closed,
                                        const Alphabet &Letters,
                                        const Mapping *Map) {
  std::vector<Sketch> All;
  auto Add = [&](const Sketch &New) {
    if (!llvm::is_contained(All, New))
      All.push_back(New);
  };
  for (bool IsLate : {false, true}) {
    Sketch Own = sketchOf(Closed, Letters, IsLate);
    if (Map)
      Add(Own.withFewerRaces(*Map));
    Add(Own);
  }
  // The walk may have needed two of its locations to be one.
  for (size_t At = 0, End = All.size(); At < End; ++At)
    Add(All[At].withFreeLocations());
  return All;
}

static std::string describeSite(const Site &Here, const Alphabet &Letters,
                                const Architecture &Language) {
  if (Here.is(Tag::Initial))
    return "the initial write";
  std::string Text = Here.is(Tag::Read) ? "R" : Here.is(Tag::Write) ? "W" : "F";
  if (const auto *Code = Letters.Pieces[Here.Piece].Code)
    Text += " of " + rowName(Code->Id) + " " + Code->str();
  else
    for (const auto &[Which, Suffix] : Language.Labels)
      Text += Here.is(Which) ? "." + Suffix : "";
  return Text + (Here.In == BlockKind::Hardware ? ", in a transaction" : "");
}

static std::string describeLink(Link Known, const Site &From, const Site &To) {
  const char *Onward = !To.is(Tag::Write)    ? "eco?"
                       : From.is(Tag::Write) ? "co"
                                             : "fr";
  // Each is left out if an earlier one implies it.
  const std::tuple<Link, const char *, Link> Words[] = {
      {yes(Rmw), "rmw", yes(Po, Fact::Onward, Loc)},
      {yes(RmwBack), "rmw^-1", yes(PoBack, OnwardBack, Loc)},
      {yes(Addr), "addr", yes(Po)},
      {yes(Data), "data", yes(Po)},
      {yes(Ctrl), "ctrl", yes(Po)},
      {yes(Rf), "rf", yes(Fact::Onward, Loc)},
      {yes(RfBack), "rf^-1", yes(OnwardBack, Loc)},
      {yes(Fact::Onward), Onward, yes(Loc)},
      {yes(Po), "po", {}},
      {yes(PoBack), "po^-1", {}},
      {yes(Loc), "loc", {}},
      {no(SameThread), "ext", {}},
      {yes(Block), "same block", {}}};
  std::vector<const char *> Said;
  for (const auto &[Facts, Word, Implied] : Words)
    if (Known.implies(Facts)) {
      Said.push_back(Word);
      Known.Yes &= ~Implied.Yes;
    }
  return Said.empty()
             ? "any"
             : llvm::join(std::vector<std::string>(Said.begin(), Said.end()),
                          " & ");
}

std::vector<std::string> tmlower::describeWalk(const Walk &Closed,
                                               const Alphabet &Letters,
                                               const Architecture &Language) {
  llvm::IntEqClasses Events = classesBy(Closed, yes(Same));
  std::map<unsigned, std::string> Names;
  std::vector<std::string> Lines;
  auto SiteAt = [&](unsigned At) { return Letters.Sites[Closed.Points[At]]; };
  std::map<unsigned, Site> Sites;
  auto Name = [&](unsigned At) {
    auto [Entry, IsNew] =
        Names.try_emplace(Events[At], std::to_string(Names.size() + 1));
    if (IsNew)
      Lines.push_back(Entry->second + ": " +
                      describeSite(SiteAt(At), Letters, Language));
    Sites[Events[At]] = SiteAt(At);
  };
  auto IsShown = [&](unsigned At) {
    return SiteAt(At).Source || SiteAt(At).Touches == Site::Lock ||
           (SiteAt(At).is(Tag::Write) && SiteAt(At).Touches == Site::Data);
  };
  // The latest event shown, for each point that program order leads to.
  std::map<unsigned, unsigned> Behind;
  std::map<std::pair<unsigned, unsigned>, Link> Shown;
  for (const auto &[From, To, Known] : Closed.Edges) {
    if (Known.has(Same) && Behind.contains(From))
      Behind[To] = Behind[From];
    if (Known.has(Same) || (!IsShown(From) && !Behind.contains(From)))
      continue;
    unsigned Start = IsShown(From) ? From : Behind[From];
    if (!IsShown(To)) {
      Behind[To] = Start;
      continue;
    }
    Link &All = Shown[{Events[Start], Events[To]}];
    All = All + (IsShown(From) ? Known : yes(Po));
    Name(Start);
    Name(To);
  }
  std::vector<std::string> Edges;
  for (const auto &[Ends, Known] : Shown)
    Edges.push_back(Names[Ends.first] + " -" +
                    describeLink(Known, Sites[Ends.first], Sites[Ends.second]) +
                    "-> " + Names[Ends.second]);
  if (Edges.empty() && IsShown(0))
    Name(0);
  llvm::append_range(Lines, Edges);
  return Lines;
}
