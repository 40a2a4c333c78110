#include "picture/Arrows.h"

using namespace tmlower;
using namespace tmlower::picture;

/// The pairs that are no other pair followed by a \p Step.
static Relation shortest(Relation Pairs, const Relation &Step) {
  Relation Implied;
  Implied.assignComposition(Pairs, Step);
  return Pairs -= Implied;
}

std::vector<Arrow> picture::arrowsOf(const Drawing::Part &Part) {
  const Execution &X = *Part.Shown;
  Relation Po, Fr;
  X.computeBase(Base::Po, Po);
  X.computeBase(Base::Fr, Fr);
  std::map<std::pair<unsigned, unsigned>, Arrow> ByEnds;
  for (const auto &[Ends, Name] : Part.Marked)
    ByEnds[Ends] = {Ends.first, Ends.second, Name, "#d11a1a", true};
  // The first kind of edge gives an arrow its colour.
  const std::tuple<std::string, const char *, Relation> Kinds[] = {
      {"rmw", "#000000", X.Rmw},
      {"addr", "#7b3294", X.Addr},
      {"data", "#7b3294", X.Data},
      {"ctrl", "#7b3294", shortest(X.Ctrl, Po)},
      {"rf", "#117733", X.Rf},
      {"co", "#1f5fbf", shortest(X.Co, X.Co)},
      {"fr", "#b35c00", shortest(Fr, X.Co)},
      {"po", "#555555", shortest(Po, Po)}};
  for (const auto &[Name, Colour, Edges] : Kinds)
    Edges.forEachPair([&](unsigned From, unsigned To) {
      auto [At, IsNew] =
          ByEnds.insert({{From, To}, {From, To, Name, Colour, false}});
      // An arrow down a column shows program order anyway.
      if (!IsNew && Name != "po" &&
          !(At->second.IsMarked && Part.Marked.at({From, To}) == Name))
        At->second.Label += ", " + Name;
    });
  std::vector<Arrow> Arrows;
  for (const auto &[Ends, Each] : ByEnds)
    if (!X.Events[Each.From].is(Tag::Initial) &&
        !X.Events[Each.To].is(Tag::Initial))
      Arrows.push_back(Each);
  return Arrows;
}
