// On random runs, every pair in a source relation has a walk of its pattern.
#include "RandomRun.h"
#include "proof/LockOrder.h"
#include "proof/SourceWalks.h"

#include <gtest/gtest.h>

using namespace tmlower;
using namespace tmlower::proof;
using namespace tmlower::test;

/// For each pattern, the points of \p X that its walks join.
static std::vector<Relation> walksIn(const Patterns &P, const RandomRun &X) {
  constexpr uint32_t Checked = (1 << unsigned(Fact::HasWrite)) - 1;
  std::multimap<SiteId, unsigned> PointsOf;
  for (auto [At, Each] : llvm::enumerate(X.Points))
    PointsOf.emplace(Each.Site, At);
  auto At = [&](SiteId Id) {
    return llvm::make_second_range(llvm::make_range(PointsOf.equal_range(Id)));
  };
  std::vector<Relation> Joins(P.size(), Relation(X.Points.size()));
  for (PatternId Id = 0; Id < P.size(); ++Id)
    for (const Letter &Each : P[Id].Choices)
      for (unsigned From : At(Each.From))
        for (unsigned To : At(Each.To))
          if (Each.Stays ? From == To
                         : X.link(From, To).implies({Each.Known.Yes & Checked,
                                                     Each.Known.No & Checked}))
            Joins[Id].add(From, To);
  for (std::vector<Relation> Before; Before != Joins;) {
    Before = Joins;
    for (PatternId Id = 0; Id < P.size(); ++Id)
      if (const auto &Parts = P[Id].Parts; P[Id].What == Pattern::Then)
        Joins[Id].assignComposition(Joins[Parts[0]], Joins[Parts[1]]);
      else if (P[Id].What == Pattern::Both)
        (Joins[Id] = Joins[Parts[0]]) &= Joins[Parts[1]];
      else
        for (PatternId Part : Parts)
          Joins[Id] |= Joins[Part];
  }
  return Joins;
}

namespace {
/// Grants every lemma. Only the runs of which they are true then count.
struct Granter final : Refuter {
  bool isRefuted(PatternId, PatternId) const override { return false; }
  bool refutes(PatternId There, PatternId Back, const std::string &) override {
    Granted.emplace(There, Back);
    return true;
  }
  bool areTrueOf(const std::vector<Relation> &Joins) const {
    return llvm::all_of(Granted, [&](auto Each) {
      Relation Round;
      Round.assignComposition(Joins[Each.first], Joins[Each.second]);
      return Round.irreflexive();
    });
  }

  std::set<std::pair<PatternId, PatternId>> Granted;
};

struct Findings {
  std::string FirstFault;
  size_t Pairs = 0;
};
} // namespace

static Findings checkWalks(const Compiled &Code, const cat::Model &M,
                           Tactics Chosen, unsigned NumRuns,
                           bool IsWild = false) {
  Lemmas Established{Lemma::WholeUpdates, Lemma::Coherence, Lemma::Atomicity,
                     Lemma::Isolation};
  if (hasOrderingLock(Code.Letters))
    Established.insert(Lemma::LockOrder);
  Theory Using = IsWild ? Theory::standard().given({}) : Theory::standard();
  Patterns P;
  Granter Facts;
  SourceWalks Source(M, Code.Letters, Using, Established, P, Facts);
  std::vector<cat::NodeId> Subjects;
  for (const cat::Check &Each : M.Checks)
    if (Each.Is == cat::Check::Axiom)
      Subjects.push_back(Each.Subject);
  std::map<cat::NodeId, PatternId> Wanted;
  for (auto [Id, IsUsed] : llvm::enumerate(M.reachableFrom(Subjects)))
    if (IsUsed)
      Wanted[Id] = Source.of(Id, Chosen);

  std::mt19937 Random(19841);
  cat::Evaluator Truth(M);
  Findings Found;
  for (unsigned Done = 0; Done < NumRuns && Found.FirstFault.empty(); ++Done) {
    RandomRun X(Code, Random, IsWild);
    Truth.load(X.Run.Source);
    if (Chosen.ExcludesRaces && llvm::any_of(M.Checks, [&](auto &Each) {
          return Each.Is == cat::Check::Requirement && !Truth.passes(Each);
        }))
      continue;
    std::vector<Relation> Joins = walksIn(P, X);
    if (!Facts.areTrueOf(Joins))
      continue;
    std::map<int, unsigned> PointOf;
    for (auto [At, Each] : llvm::enumerate(X.Points))
      PointOf[Each.Source] = At;
    for (auto [Id, Walks] : Wanted)
      Truth.value(Id).forEachPair([&](unsigned From, unsigned To) {
        ++Found.Pairs;
        if (!Joins[Walks].has(PointOf.at(From), PointOf.at(To)) &&
            Found.FirstFault.empty())
          Found.FirstFault = "no walk for node " + std::to_string(Id) + ", " +
                             M.Nodes[Id].Where.str();
      });
  }
  return Found;
}

TEST(SourceSide, ShippedModelsAreCovered) {
  for (auto [Name, Source] : {std::pair("x86", "cpp-tm"),
                              {"power", "cpp-tm-lb"},
                              {"armv8-abi-128", "c11"},
                              {"riscv-psabi", "rc11"}})
    for (bool UsesTactics : {false, true}) {
      SCOPED_TRACE(Name + std::string(UsesTactics ? " with tactics" : ""));
      Mapping Map = loadMapping(Name);
      Findings Found =
          checkWalks({Map, Map.hasLock()}, cat::loadModel(Source),
                     {UsesTactics, UsesTactics}, UsesTactics ? 200 : 60);
      EXPECT_EQ(Found.FirstFault, "");
      EXPECT_GT(Found.Pairs, 5000u);
    }
}

static std::string randomRelation(std::mt19937 &Random, unsigned Depth) {
  constexpr const char *Leaves[] = {
      "po",   "loc", "int", "rf",     "co",  "fr",      "rmw",        "ctrl",
      "stxn", "id",  "[W]", "[STXN]", "[A]", "(R * W)", "(STXN * _)", "grown"};
  constexpr const char *Between[] = {" | ", " & ", " \\ ", "; ", "; "},
                       *After[] = {"+", "?", "^-1"};
  if (Depth == 0)
    return Leaves[Random() % std::size(Leaves)];
  std::string First = "(" + randomRelation(Random, Depth - 1) + ")";
  switch (Random() % 8) {
  case 0:
    return First + After[Random() % std::size(After)];
  case 1:
    return (Random() % 2 ? "[domain" : "[range") + First + "]";
  default:
    First += Between[Random() % std::size(Between)];
    return First + "(" + randomRelation(Random, Random() % Depth) + ")";
  }
}

TEST(SourceSide, RandomModelsAreCovered) {
  std::mt19937 Random(19841);
  const Compiled Code(loadMapping("x86"), true);
  for (unsigned Round = 0; Round < 6; ++Round) {
    std::string Text =
        "let rec grown = rf | (po; grown^-1) & loc | grown; co\n";
    for (unsigned Axiom = 0; Axiom < 10; ++Axiom)
      Text += "acyclic " + randomRelation(Random, 3) + "\n";
    Findings Found = checkWalks(Code, cat::parseModel("random", Text),
                                {Round % 2 == 0, false}, 20);
    EXPECT_EQ(Found.FirstFault, "") << Text;
  }
}

TEST(SourceSide, LemmaThatDoesNotHoldIsNoticed) {
  // In a wild run, a write may come between the halves of an update.
  EXPECT_NE(checkWalks({loadMapping("riscv"), false}, cat::loadModel("rc11"),
                       {}, 200, true)
                .FirstFault,
            "");
}
