// On random runs, whatever the prover takes to be sure of the target is true.
// And a theory with any one entry broken does not pass that test.
#include "RandomRun.h"
#include "proof/Automaton.h"

#include "llvm/ADT/DenseSet.h"

#include <gtest/gtest.h>

using namespace tmlower;
using namespace tmlower::proof;
using namespace tmlower::test;

/// Each built-in relation, its complement, and each form with rules of its own.
static const char *const Probe = R"(
  let t = [M]; stxn; [M]
  let lifted = tfence | rfe | weaklift((fre | coe)+; rfe?, t)
  let all = po | ~po | int | ~int | loc | ~loc | stxn | ~stxn | rf | co | fr
          | rmw | ~rmw | addr | data | ctrl | ~id | po \ stxn | [domain(rmw)]
          | [~range(rmw)] | (po-loc \ (po-loc; [W]; po-loc)) | (fre | coe)+
          | tfence; lifted* | lifted+ | (rf | po)^-1 \ (W * R)
  flag ~empty all as Used
  acyclic stronglift(po | com, t) as Strong
  acyclic weaklift(po | com, t) as Weak)";

/// Its rows have most kinds of event, and of edge, that a row can have.
static const Compiled &variedCode() {
  static const Compiled Code(
      [] {
        Mapping Map = loadMapping("armv8");
        Map.addAlternative(
            loadMapping("armv8-abi-128").row(RowId::LoadAcquire));
        return Map;
      }(),
      true);
  return Code;
}

/// The points that walks of one edge or more, accepted by \p Term, lead to.
static std::set<unsigned> endsOf(Terms &T, TermId Term, const RandomRun &X,
                                 unsigned Start) {
  constexpr size_t MaxVisits = 1500;
  std::vector<std::pair<unsigned, TermId>> Open{{Start, Term}};
  llvm::DenseSet<std::pair<unsigned, TermId>> Seen;
  std::set<unsigned> Ends;
  for (size_t Next = 0; Next < std::min(Open.size(), MaxVisits); ++Next) {
    auto [From, Now] = Open[Next];
    for (unsigned To = 0; To < X.Points.size(); ++To) {
      Link Known = X.link(From, To);
      for (TermId Rest :
           T.after(Now, X.Points[From].Site, Known, X.Points[To].Site)) {
        if (Seen.insert({To, Rest}).second)
          Open.emplace_back(To, Rest);
        if (T.mayEnd(Rest, X.Points[To].Site))
          Ends.insert(To);
      }
    }
  }
  return Ends;
}

namespace {
struct Findings {
  std::string FirstFault;
  size_t Pairs = 0, Cycles = 0;
};
} // namespace

static Findings checkAutomaton(const Compiled &Code, const cat::Model &M,
                               const Theory &Using, unsigned NumRuns,
                               bool IsWild = false) {
  std::mt19937 Random(19841);
  Automaton Target(M, Code.Letters, Using);
  Terms &T = Target.terms();
  cat::Evaluator Truth(M);
  std::vector<cat::NodeId> Subjects;
  for (const cat::Check &Each : M.Checks)
    Subjects.push_back(Each.Subject);
  std::vector<bool> IsUsed = M.reachableFrom(Subjects);
  Findings Found;
  for (unsigned Done = 0; Done < NumRuns && Found.FirstFault.empty(); ++Done) {
    RandomRun X(Code, Random, IsWild);
    bool IsAllowed = Truth.judge(X.Run.Target).Consistent;
    for (cat::NodeId Id = 0; Id < M.Nodes.size(); ++Id) {
      unsigned Start = Random() % X.Points.size();
      if (!IsUsed[Id])
        continue;
      std::set<unsigned> Ends = endsOf(T, Target.surelyIn(Id), X, Start);
      if (T.mayEnd(Target.surelyIn(Id), X.Points[Start].Site))
        Ends.insert(Start);
      Found.Pairs += Ends.size();
      for (unsigned End : Ends)
        if (int From = X.Points[Start].Target, To = X.Points[End].Target;
            From < 0 || To < 0 || !Truth.value(Id).has(From, To))
          Found.FirstFault = "a wrong pair in " + M.Nodes[Id].Where.str();
    }
    for (auto [Axiom, Term] : llvm::enumerate(Target.forbidden()))
      if (unsigned Start = Random() % X.Points.size();
          endsOf(T, Term, X, Start).contains(Start)) {
        ++Found.Cycles;
        if (IsAllowed || Axiom == 0)
          Found.FirstFault = "a wrong cycle of axiom " + std::to_string(Axiom);
      }
  }
  return Found;
}

static bool drawsTrueConclusions(const Theory &Using, unsigned NumRuns,
                                 bool IsWild = false) {
  constexpr uint32_t Checked = (1 << unsigned(Fact::HasWrite)) - 1;
  std::mt19937 Random(19841);
  const Alphabet &Letters = variedCode().Letters;
  for (unsigned Done = 0; Done < NumRuns; ++Done) {
    RandomRun X(variedCode(), Random, IsWild);
    for (auto [FromAt, From] : llvm::enumerate(X.Points))
      for (auto [ToAt, To] : llvm::enumerate(X.Points)) {
        Link Truth = X.link(FromAt, ToAt);
        uint32_t Told = Random();
        std::optional<Link> All = Letters.complete(
            Using, {Truth.Yes & Told, Truth.No & Told}, From.Site, To.Site);
        if (!All || !Truth.implies({All->Yes & Checked, All->No & Checked}))
          return false;
      }
  }
  return true;
}

static Theory withNoLemma() {
  return Theory::standard().given({Lemma::WholeUpdates});
}

TEST(TargetSide, ImplicationsHold) {
  EXPECT_TRUE(drawsTrueConclusions(Theory::standard(), 100));
  EXPECT_TRUE(drawsTrueConclusions(withNoLemma(), 100, true));
}

TEST(TargetSide, RulesHold) {
  cat::Model M = cat::parseModel("probe", Probe);
  for (bool IsWild : {false, true}) {
    Findings Found = checkAutomaton(variedCode(), M,
                                    IsWild ? withNoLemma() : Theory::standard(),
                                    150, IsWild);
    EXPECT_EQ(Found.FirstFault, "");
    EXPECT_GT(Found.Pairs, 10000u);
    EXPECT_GT(Found.Cycles, 0u);
  }
}

TEST(TargetSide, ShippedModelsAreUnderestimated) {
  for (auto [Name, Target] : {std::pair("x86", "x86-tm"),
                              {"power", "power-tm-strict"},
                              {"armv8", "armv8-tm"},
                              {"armv8-abi-128", "aarch64"},
                              {"riscv-psabi", "riscv"}}) {
    SCOPED_TRACE(Name);
    Mapping Map = loadMapping(Name);
    Findings Found = checkAutomaton(
        {Map, Map.hasLock()}, cat::loadModel(Target), Theory::standard(), 25);
    EXPECT_EQ(Found.FirstFault, "");
    EXPECT_GT(Found.Pairs, 500u);
  }
}

TEST(TargetSide, BrokenImplicationIsNoticed) {
  for (size_t At = 0; At < Theory::standard().Implications.size(); ++At) {
    Theory Broken = Theory::standard();
    Implication &Own = Broken.Implications[At];
    Own.If.Yes &= Own.If.Yes - 1;
    EXPECT_FALSE(drawsTrueConclusions(Broken, 100)) << At;
  }
}

TEST(TargetSide, BrokenRuleIsNoticed) {
  cat::Model M = cat::parseModel("probe", Probe);
  for (size_t At = 0; At < Theory::standard().Rules.size(); ++At) {
    Theory Broken = Theory::standard();
    Rule &Own = Broken.Rules[At];
    // Nothing is compiled to an address dependency, so that rule also loses
    // one.
    Own.Walk = Own.Defines == "Addr" ? "po" : "(" + Own.Walk + "); any";
    EXPECT_NE(checkAutomaton(variedCode(), M, Broken, 1000).FirstFault, "")
        << Own.Defines << ": " << Own.Walk;
  }
}

TEST(TargetSide, LemmaThatDoesNotHoldIsNoticed) {
  cat::Model M = cat::parseModel("probe", Probe);
  for (Lemma Each : {Lemma::Coherence, Lemma::Isolation}) {
    Theory Assumed = Theory::standard().given({Lemma::WholeUpdates, Each});
    EXPECT_NE(checkAutomaton(variedCode(), M, Assumed, 1000, true).FirstFault,
              "");
  }
}
