// A proof uses a lemma only where it holds, and each entry of the theory is
// needed by some theorem.
#include "Unguarded.h"
#include "search/Claim.h"
#include "search/ElisionProblem.h"
#include "search/MappingProblem.h"

#include <gtest/gtest.h>

using namespace tmlower;
using namespace tmlower::proof;
using namespace tmlower::test;

using Question = std::shared_ptr<Problem>;

static Question compiled(const std::string &Name, const std::string &Source,
                         const cat::Model &Target) {
  return makeMappingProblem(
      {loadMapping(Name).withoutCas(), cat::loadModel(Source), Target}, {});
}

static Question elided(const Mapping &Map) {
  return makeElisionProblem(Map, cat::loadModel(Map.TargetModel.Name), {});
}

static Question elidedUnder(const std::string &Axioms) {
  return makeElisionProblem(
      loadMapping("armv8"),
      cat::parseModel("target", "AArch64 \"\"\n" + Axioms), {});
}

/// That if \p Given has no cycle then \p Wanted has none, beside the \p Others.
static Question implication(const std::string &Given, const std::string &Wanted,
                            const std::string &Others = "",
                            const std::string &Language = "AArch64") {
  auto Model = [&](const std::string &Text) {
    return cat::parseModel("given", Language + " \"\"\n" + Text);
  };
  // The difference removes nothing, but keeps the text alone from showing it.
  return makeClaimProblem(
      "",
      {{Model(Others + "acyclic (" + Given + ") \\ (IW * IW)"),
        Model("acyclic " + Wanted)}},
      {}, {});
}

static Question irreflexivity(const std::string &Wanted) {
  return makeClaimProblem(
      "",
      {{cat::parseModel("given", "AArch64 \"\" acyclic co"),
        cat::parseModel("wanted", "irreflexive " + Wanted)}},
      {}, {});
}

static Question withoutBlocks(const std::string &Name) {
  Mapping Map = loadMapping(Name).withoutCas();
  std::fill(Map.Rows.begin() + unsigned(RowId::Begin), Map.Rows.end(),
            std::vector<Row>());
  return makeMappingProblem(
      {Map, cat::loadModel("cpp-tm-lb"), cat::loadModel(Name)}, {});
}

static const std::string Coherent = "acyclic po-loc | com\n",
                         Atomic = "empty rmw & (fre; coe)\n",
                         Isolated = "acyclic stronglift(com, stxn)\n";

/// The quickest come first.
static const std::vector<Question> &theorems() {
  const std::string Latest = R"(po-loc \ (po-loc; [W]; po-loc))";
  static const std::vector<Question> All = {
      implication("addr | data | ctrl | rf", "addr | data | ctrl; po | rf"),
      implication("po | rf", "addr | data | rf"),
      implication("co", R"(id \ int | [STXN] \ stxn | [M] \ loc | [F]; loc)"),
      implication("po & int | rf", "po | rf"),
      implication(R"(po | rf \ po)", "po | rfe"),
      implication(R"(po \ loc | rf)", R"(po \ loc | rf)"),
      implication(R"((po & int) \ stxn | rf)", R"(po \ stxn | rf)"),
      implication(R"(po | (co; rf) \ stxn)", "po | coe; rf",
                  Coherent + Isolated),
      implication(R"(po \ rmw | rf)", "po; [W]; po | rf", "", "C"),
      implication("data | rfe | (" + Latest + "); addr",
                  "data | rfe | rfi; addr", Coherent),
      implication(Latest + R"( | po \ loc | rfe)", R"(po \ loc | rfe | rmw)",
                  "", "C"),
      irreflexivity(R"(rf; (po \ loc))"),
      irreflexivity(R"((po \ rmw); rmw^-1)"),
      implication("po | (fre | coe)+", "po | coe; co"),
      elidedUnder(Coherent + Atomic + Isolated +
                  R"(acyclic po | com | [M \ L]; (com \ stxn); stxn)"
                  R"(| stxn; (com \ stxn); stxn)"),
      elided(loadMapping("x86")),
      elided(loadMapping("armv8")),
      compiled("riscv", "cpp-tm-lb", cat::loadModel("riscv")),
      compiled("x86", "cpp-tm", cat::loadModel("x86-tm")),
      elided(loadMapping("power")),
      withoutBlocks("power")};
  return All;
}

static bool provesAll(const Theory &Using) {
  return llvm::all_of(theorems(), [&](const Question &Each) {
    return proveUnguarded(*Each, Using).Open.empty();
  });
}

TEST(Lemmas, WholeTheoryProvesAll) {
  for (auto [At, Each] : llvm::enumerate(theorems()))
    EXPECT_TRUE(proveUnguarded(*Each).Open.empty()) << At;
}

TEST(Lemmas, EachIsNeeded) {
  for (Lemma Each : Theory::standard().Sought) {
    Theory Less = Theory::standard();
    Less.Sought.erase(Each);
    EXPECT_FALSE(provesAll(Less)) << unsigned(Each);
  }
}

TEST(Lemmas, EachImplicationIsNeeded) {
  for (size_t At = 0; At < Theory::standard().Implications.size(); ++At) {
    Theory Less = Theory::standard();
    Less.Implications.erase(Less.Implications.begin() + At);
    EXPECT_FALSE(provesAll(Less)) << At;
  }
}

TEST(Lemmas, EachRuleIsNeeded) {
  for (size_t At = 0; At < Theory::standard().Rules.size(); ++At) {
    Theory Less = Theory::standard();
    Rule Own = Less.Rules[At];
    Less.Rules.erase(Less.Rules.begin() + At);
    EXPECT_FALSE(provesAll(Less)) << Own.Defines << ": " << Own.Walk;
  }
}

static bool establishes(const Question &Asked, const std::string &Words) {
  return llvm::any_of(proveUnguarded(*Asked).Lemmas,
                      [&](const std::string &Each) {
                        return llvm::StringRef(Each).contains(Words);
                      });
}

TEST(Lemmas, NoneIsEstablishedWhereItFails) {
  const std::pair<const char *, std::string> Weakened[] = {
      {"coherence order",
       "acyclic (po-loc \\ (R * R)) | com\n" + Atomic + Isolated},
      {"coherence order",
       "acyclic po-loc | co | fr | rfe\n" + Atomic + Isolated},
      {"halves of an update",
       Coherent + "empty rmw & (fre; coe; coe)\n" + Isolated},
      {"alternate", Coherent + Isolated},
      {"never comes back", Coherent + Atomic + "acyclic weaklift(com, stxn)"},
      {"never comes back",
       Coherent + Atomic + "irreflexive stxn; come; come?; come?"}};
  for (const auto &[Words, Axioms] : Weakened) {
    EXPECT_TRUE(establishes(elidedUnder(Coherent + Atomic + Isolated), Words))
        << Words;
    EXPECT_FALSE(establishes(elidedUnder(Axioms), Words)) << Axioms;
  }
  EXPECT_TRUE(establishes(elided(loadMapping("armv8")), "the lock's order"));
  EXPECT_FALSE(
      establishes(elided(loadMapping("textbook-armv8")), "the lock's order"));
}
