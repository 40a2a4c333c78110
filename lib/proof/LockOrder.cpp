#include "proof/LockOrder.h"

#include "llvm/ADT/STLExtras.h"

using namespace tmlower;
using namespace tmlower::proof;
using enum Fact;

static auto piecesOf(const Alphabet &Letters, RowId Id) {
  return llvm::make_filter_range(Letters.Pieces, [Id](const Piece &Each) {
    return Each.Code && Each.Code->Id == Id;
  });
}

bool proof::hasOrderingLock(const Alphabet &Letters) {
  auto Takes = piecesOf(Letters, RowId::LockAcquire);
  return !Takes.empty() &&
         llvm::all_of(Takes,
                      [](const Piece &Each) {
                        return Each.LastRead && Each.LastWrite &&
                               Each.Links[*Each.LastRead][*Each.LastWrite].has(
                                   Rmw);
                      }) &&
         llvm::all_of(piecesOf(Letters, RowId::Subscribe),
                      [](const Piece &Each) { return Each.LastRead; });
}

PatternId proof::lockOrder(const Alphabet &Letters, Steps &S, Patterns &P) {
  using Point = std::optional<unsigned> Piece::*;
  constexpr Point Read = &Piece::LastRead, Write = &Piece::LastWrite;
  auto Sites = [&](RowId Id, Point Which) {
    SiteSet Found(Letters.Sites.size());
    for (const Piece &Each : piecesOf(Letters, Id))
      Found.set(Each.Points[(Each.*Which).value()]);
    return Found;
  };
  // A null point is the gap at that end of the row.
  auto Along = [&](RowId Id, Point First, Point Last) {
    std::vector<PatternId> All;
    for (const Piece &Each : piecesOf(Letters, Id))
      All.push_back(
          S.within(Each, First ? (Each.*First).value() : 0,
                   Last ? (Each.*Last).value() : Each.Points.size() - 1));
    return P.either(All);
  };
  constexpr RowId Take = RowId::LockAcquire, Release = RowId::LockRelease,
                  Watch = RowId::Subscribe;
  SiteSet Freed = Sites(Release, Write), Taken = Sites(Take, Write),
          Watching = Sites(Watch, Read);

  PatternId Leaves = Along(Release, nullptr, Write);
  PatternId Enters = Along(Take, Read, nullptr);
  PatternId HandsOver =
      S.between(yes(Rf), Freed, Sites(Take, Read) | Watching)({});
  PatternId Holds = P.both(P.then({Enters, Leaves}),
                           P.then({Along(Take, Read, Write),
                                   S.between(yes(Po, Loc), Taken, Freed)({})}));
  PatternId Frees = P.then({S.toGap(), Leaves, HandsOver});
  PatternId AfterLocked = P.then(
      {P.either({Frees, P.then({Frees, P.plus(P.then({Holds, HandsOver}))})}),
       P.either({Enters, Along(Watch, Read, nullptr)})});
  PatternId AfterHardware = P.then(
      {S.edge({yes(PoBack, Block), Letters.events(Side::Source), Watching}),
       S.between(yes(Onward), Watching, Taken)({}),
       Along(Take, Write, nullptr)});
  return P.then({P.either({AfterLocked, AfterHardware}), S.fromGap()});
}
