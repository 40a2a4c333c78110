// Reads what a test shows, filters and claims of its final states.
#include "litmus/States.h"

#include "llvm/ADT/STLExtras.h"

using namespace tmlower;
using namespace tmlower::litmus;

static Proposition negated(Proposition Inner) {
  return {Proposition::Not, {}, 0, {std::move(Inner)}};
}

/// One place, or each element of an array.
static std::vector<Place> parsePlaces(Test &Result, Cursor &In) {
  Place Where = parsePlace(Result, In);
  if (Where.Thread >= 0)
    return {Where};
  const Location &Named = Result.Locations[Where.Index];
  if (In.rest().starts_with("["))
    Where.Element = parseIndex(Named, In);
  else
    Where.InWhole = Named.IsArray;
  std::vector<Place> All{Where};
  while (Where.InWhole && ++Where.Element < Named.Initial.size())
    All.push_back(Where);
  return All;
}

static Proposition parseComparison(Test &Result, Cursor &In) {
  std::vector<Place> Subjects = parsePlaces(Result, In);
  bool Differs = In.accept("!=") || In.accept("<>");
  if (!Differs && !In.accept("=="))
    In.expect("=");
  std::vector<Value> Values = Subjects[0].InWhole
                                  ? parseValues(Result, In, Subjects[0])
                                  : std::vector{parseValue(Result, In)};
  Proposition All{Proposition::And};
  for (auto [Subject, Wanted] : llvm::zip(Subjects, Values)) {
    All.Parts.push_back(
        {Proposition::Equals, Subject, Wanted.as(Result.typeOf(Subject))});
    if (!Result.hasOwnType(Subject) && !fitsAnInt(Wanted))
      Result.ComparedWithMore.insert(Result.nameOf(Subject));
  }
  Proposition Equals = All.Parts.size() == 1 ? All.Parts[0] : All;
  return Differs ? negated(Equals) : Equals;
}

static Proposition parseImplication(Test &Result, Cursor &In, unsigned Depth);

static Proposition parseAtom(Test &Result, Cursor &In, unsigned Depth) {
  constexpr unsigned MaxNesting = 200;
  if (Depth > MaxNesting)
    In.fail("nesting is over the limit of " + std::to_string(MaxNesting));
  if (In.accept("~") || In.acceptWord("not"))
    return negated(parseAtom(Result, In, Depth + 1));
  if (In.acceptWord("true"))
    return {};
  if (In.acceptWord("false"))
    return negated({});
  if (!In.accept("("))
    return parseComparison(Result, In);
  Proposition Inner = parseImplication(Result, In, Depth + 1);
  In.expect(")");
  return Inner;
}

static Proposition parseChain(Test &Result, Cursor &In, Proposition::Kind Kind,
                              unsigned Depth) {
  Proposition Chain{Kind};
  do
    Chain.Parts.push_back(Kind == Proposition::Or
                              ? parseChain(Result, In, Proposition::And, Depth)
                              : parseAtom(Result, In, Depth));
  while (In.accept(Kind == Proposition::Or ? "\\/" : "/\\"));
  return Chain.Parts.size() == 1 ? std::move(Chain.Parts[0]) : std::move(Chain);
}

static Proposition parseImplication(Test &Result, Cursor &In, unsigned Depth) {
  Proposition Premise = parseChain(Result, In, Proposition::Or, Depth);
  if (!In.accept("=>"))
    return Premise;
  return {
      Proposition::Or,
      {},
      0,
      {negated(std::move(Premise)), parseImplication(Result, In, Depth + 1)}};
}

static void showSubjects(Test &Result, const Proposition &Of) {
  if (Of.What == Proposition::Equals)
    Result.Shown.push_back(Of.Subject);
  for (const Proposition &Part : Of.Parts)
    showSubjects(Result, Part);
}

static void parseClaim(Test &Result, Cursor &In) {
  bool Negated = In.accept("~"), Old = In.acceptWord("final");
  if (Old || In.acceptWord("exists"))
    Result.Claim = Negated ? Test::NotExists : Test::Exists;
  else if (Negated || !In.acceptWord("forall"))
    In.fail("expected 'exists', '~exists' or 'forall'");
  showSubjects(Result, Result.Condition = parseImplication(Result, In, 0));
  In.accept(";");
  // An old form lists what various models should say.
  if (!In.atEnd() && !(Old && In.acceptWord("with")))
    In.fail("unexpected text after the condition");
}

static void sortShown(Test &Result) {
  std::ranges::sort(Result.Shown, {}, [&](Place Each) {
    if (Each.Thread < 0) {
      const Location &Named = Result.Locations[Each.Index];
      return std::tuple(INT32_MAX, int(Named.IsArray && !Each.InWhole),
                        std::string_view(Named.Name), Each.Element);
    }
    std::string_view Name =
        Result.Threads[Each.Thread].Registers[Each.Index].Name;
    return std::tuple(Each.Thread,
                      Result.Syntax ? Result.Language->RegisterRank(Name) : 0,
                      Name, 0u);
  });
  Result.Shown.erase(std::unique(Result.Shown.begin(), Result.Shown.end()),
                     Result.Shown.end());
}

void litmus::parseConditions(Test &Result, Cursor In) {
  if (In.acceptWord("locations")) {
    In.expect("[");
    while (!In.accept("]")) {
      llvm::append_range(Result.Shown, parsePlaces(Result, In));
      if (Cursor After = In; parseType(After))
        In.fail("give the type in the initial state");
      In.accept("*");
      In.accept(";");
    }
  }
  if (In.acceptWord("filter"))
    Result.Filter = parseImplication(Result, In, 0);
  if (!In.atEnd())
    parseClaim(Result, In);
  sortShown(Result);
}
