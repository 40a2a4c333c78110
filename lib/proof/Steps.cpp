#include "proof/Steps.h"

using namespace tmlower;
using namespace tmlower::proof;
using enum Fact;

PatternId Steps::edge(const PairSet &Pairs) {
  std::vector<Letter> Choices;
  for (SiteId From : Pairs.From.set_bits())
    for (SiteId To : Pairs.To.set_bits())
      if (auto Known = Letters.complete(Using, Pairs.Edge, From, To))
        Choices.push_back(Known->has(Same) ? Letter{From, To, {}, true}
                                           : Letter{From, To, *Known});
  return P.letters(Choices);
}

Walks Steps::between(Link Edge, const SiteSet &From, const SiteSet &To) {
  return [=, this](Link Wanted) {
    return split({Edge + Wanted, From, To}, 0, Letters.isCompiled());
  };
}

PatternId Steps::split(const PairSet &Pairs, size_t NumDecided,
                       bool ThroughRows) {
  constexpr Fact Cases[] = {Same, SameThread, Po, SameRow, Block};
  std::optional<Link> Known = Using.consequences(Pairs.Edge);
  if (!Known)
    return Patterns::Nothing;
  if (Known->has(Same) || NumDecided == std::size(Cases))
    return ThroughRows && Known->has(Po)
               ? throughRows({*Known, Pairs.From, Pairs.To})
               : edge({*Known, Pairs.From, Pairs.To});
  auto Where = [&](bool Holds) {
    return split(
        {*Known + Link::of(Cases[NumDecided], Holds), Pairs.From, Pairs.To},
        NumDecided + 1, ThroughRows);
  };
  return P.either({Where(true), Where(false)});
}

PatternId Steps::throughRows(const PairSet &Pairs) {
  const auto &[Known, From, To] = Pairs;
  if (Known.has(SameRow)) {
    PatternId Straight = edge(Pairs);
    std::vector<PatternId> Rows;
    for (const Letter &Each : std::vector(P[Straight].Choices)) {
      const Site &First = Letters.Sites[Each.From];
      Rows.push_back(within(Letters.Pieces[First.Piece], First.Index,
                            Letters.Sites[Each.To].Index));
    }
    return P.either(Rows);
  }
  SiteSet Own = Letters.sitesWhere([&](const Site &Each) {
    return Each.Piece >= 0 &&
           Letters.Pieces[Each.Piece].Is == Piece::Operation &&
           (Each.In != BlockKind::None || !Known.has(Block));
  });
  PatternId Leaves = P.then({P.stay(From & Own), toGap()}),
            Arrives = P.then({fromGap(), P.stay(To & Own)});
  PatternId Through = Known.has(Block)
                          ? P.then({Leaves, Arrives})
                          : P.then({Leaves, acrossBlocks(Piece::Commits),
                                    acrossBlocks(Piece::Begins), Arrives});
  // Of all else, the walk through the rows knows as much as one edge does.
  if (Known.has(Loc) || Known.has(Ctrl))
    Through = P.both(edge({Known, From & Own, To & Own}), Through);
  return P.either({Through, edge({Known, From - Own, To}),
                   edge({Known, From & Own, To - Own})});
}

PatternId Steps::within(const Piece &Of, unsigned First, unsigned Last) {
  auto [Entry, IsNew] = Within.try_emplace({&Of, First, Last});
  if (!IsNew)
    return Entry->second;
  auto EdgeFrom = [&](unsigned At) {
    SiteId From = Of.Points[At], To = Of.Points[Last];
    Link Known = Letters.complete(Using, Of.Links[At][Last], From, To).value();
    return P.letters({{From, To, Known}});
  };
  PatternId All = EdgeFrom(First);
  for (unsigned Via = First + 1; Via < Last; ++Via)
    All = P.both(All, P.then({within(Of, First, Via), EdgeFrom(Via)}));
  return Entry->second = All;
}

PatternId Steps::acrossRows(bool Leaving) {
  std::vector<PatternId> All;
  for (const Piece &Each : Letters.Pieces) {
    unsigned Last = Each.Points.size() - 1;
    for (unsigned At = 1; At < Last && Each.Is == Piece::Operation; ++At)
      All.push_back(Leaving ? within(Each, At, Last) : within(Each, 0, At));
  }
  return P.either(All);
}

/// Between a gap in a transaction and one outside, unless it is outside
/// already.
PatternId Steps::acrossBlocks(Piece::Role Boundary) {
  SiteId Outside = *Letters.GapOutside;
  std::vector<PatternId> All{P.letters({{Outside, Outside, {}, true}})};
  for (const Piece &Each : Letters.Pieces)
    if (Each.Is == Boundary)
      All.push_back(within(Each, 0, Each.Points.size() - 1));
  return P.either(All);
}

/// A transitive relation that \p Wanted denies. If the ends of a walk are not
/// in it, then nor is one of its steps. Empty if there is none.
static Link deniedOfOneStep(Link Wanted) {
  for (Fact Each : {SameThread, Block, Loc, Po, SameRow, Same})
    if (Wanted.lacks(Each))
      return no(Each);
  return {};
}

PatternId Steps::informed(PatternId Walk, Link Wanted) {
  SiteSet All = Letters.events(Side::Source) | Letters.events(Side::Target);
  return Wanted.Yes ? P.both(Walk, edge({Wanted, All, All})) : Walk;
}

Walks Steps::either(Walks A, Walks B) {
  return [=, this](Link Wanted) { return P.either({A(Wanted), B(Wanted)}); };
}

Walks Steps::then(Walks A, Walks B) {
  return [=, this](Link Wanted) {
    Link Denied = deniedOfOneStep(Wanted);
    return informed(
        P.either({P.then({A(Denied), B({})}), P.then({A({}), B(Denied)})}),
        Wanted);
  };
}

Walks Steps::plus(Walks Step) {
  return [=, this](Link Wanted) {
    Link Denied = deniedOfOneStep(Wanted);
    PatternId Many = P.plus(Step({}));
    if (Denied == Link{})
      return informed(Many, Wanted);
    PatternId Start = P.either({Step(Denied), P.then({Many, Step(Denied)})});
    return informed(P.either({Start, P.then({Start, Many})}), Wanted);
  };
}
