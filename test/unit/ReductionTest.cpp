// No reduction changes a verdict or a smallest size, on mutated inputs.
#include "cat/Monotonicity.h"
#include "search/Claim.h"
#include "search/Driver.h"
#include "search/ElisionProblem.h"
#include "search/MappingProblem.h"

#include "llvm/ADT/StringExtras.h"

#include <gtest/gtest.h>
#include <random>

using namespace tmlower;

namespace {
class Reduction : public testing::Test {
protected:
  /// Drops a fence or a branch, or takes an access's ordering away.
  void weaken(Mapping &Map, RowId First, RowId End) {
    auto &Rows = Map.Rows[unsigned(First) +
                          Random() % (unsigned(End) - unsigned(First))];
    auto &Code = Rows.at(0).Instructions;
    if (Code.empty())
      return;
    auto At = Code.begin() + Random() % Code.size();
    if ((*At)->What == Instruction::Fence || (*At)->What == Instruction::Branch)
      return (void)Code.erase(At);
    for (const Instruction &Plainest : Map.Target->Instructions)
      if (Plainest.What == (*At)->What &&
          std::popcount((Plainest.Tags | Plainest.WriteTags).bits()) <=
              (Plainest.What == Instruction::Load ||
                       Plainest.What == Instruction::Store
                   ? 0
                   : 1))
        return (void)(*At = &Plainest);
  }

  /// Drops an axiom, or turns a union into its first operand.
  cat::Model mutated(const std::string &Name) {
    return mutated(cat::loadModel(Name));
  }
  cat::Model mutated(cat::Model M) {
    if (Random() % 4 == 0)
      M.Checks.erase(M.Checks.begin() + Random() % M.Checks.size());
    for (unsigned Tries = Random() % 3 * 4; Tries > 0; --Tries)
      if (cat::Node &N =
              M.Nodes[M.Nodes.size() - 1 - Random() % (M.Nodes.size() / 3)];
          N.What == cat::Op::Union)
        N.B = N.A;
    return M;
  }

  template <typename Factory>
  void expectSameAnswers(unsigned Events, Factory Make) {
    SearchOptions Options;
    Options.Events = Events;
    Options.Jobs = 2;
    Options.Engine = smt::Engine::CaDiCaL;
    Reductions Some;
    for (const std::string &Name : Reductions().names())
      if (Name != "race-free" && Random() % 2)
        Some.turnOff(Name);
    SearchResult Plain = search(*Make(Reductions::plain()), Options);
    ++Verdicts[Plain.Is];
    for (Reductions Use : {Reductions(), Some}) {
      SearchResult Reduced = search(*Make(Use), Options);
      EXPECT_EQ(std::pair(Reduced.Is, Reduced.Events),
                std::pair(Plain.Is, Plain.Events));
    }
  }

  static bool isVacuous(const MappingQuestion &Question) {
    try {
      return !makeMappingProblem(Question, {});
    } catch (const InputError &) {
      return true;
    }
  }

  void TearDown() override {
    EXPECT_GE(Verdicts[SearchResult::Finished], 2u);
    EXPECT_GE(Verdicts[SearchResult::Counterexample], 2u);
    EXPECT_EQ(Verdicts[SearchResult::Unknown], 0u);
  }

  static constexpr const char *Mappings[] = {"x86", "power", "armv8",
                                             "textbook-armv8"};
  std::mt19937 Random{19841};
  unsigned Verdicts[3] = {};
};
} // namespace

TEST_F(Reduction, KeepsMiscompilations) {
  for (unsigned Round = 0; Round < 24; ++Round) {
    SCOPED_TRACE(Round);
    Mapping Map = loadMapping(Mappings[Round % 4]).withoutCas();
    weaken(Map, RowId::LoadPlain, RowId::FirstCas);
    cat::Model Source = Round % 3 ? cat::loadModel(Map.SourceModel.Name)
                                  : mutated(Map.SourceModel.Name);
    MappingQuestion Question{Map, Source, mutated(Map.TargetModel.Name),
                             Round % 5 == 0};
    // A mutation can make every program racy.
    if (isVacuous(Question))
      Question.Source = cat::loadModel(Map.SourceModel.Name);
    expectSameAnswers(Question.Fallback ? 3 : 4, [&](Reductions Use) {
      return makeMappingProblem(Question, Use);
    });
  }
}

TEST_F(Reduction, KeepsMiscompiledCompareExchanges) {
  constexpr const char *WithCas[] = {"power", "armv8-abi-64", "riscv-psabi",
                                     "riscv-table-a6", "x86"};
  for (unsigned Round = 0; Round < 15; ++Round) {
    SCOPED_TRACE(Round);
    const Mapping Whole = loadMapping(WithCas[Round % 5]);
    // The plain encoding is slow with all the pairs.
    Mapping Map = Whole.withoutCas();
    for (unsigned Pair : {unsigned(Random() % NumCasPairs), NumCasPairs - 1}) {
      Map.addCas(Whole.row(successRow(Pair)), Whole.row(failureRow(Pair)));
      weaken(Map, successRow(Pair), successRow(Pair + 1));
    }
    MappingQuestion Question{Map, cat::loadModel(Map.SourceModel.Name),
                             cat::loadModel(Map.TargetModel.Name)};
    expectSameAnswers(
        4, [&](Reductions Use) { return makeMappingProblem(Question, Use); });
  }
}

TEST_F(Reduction, KeepsAnswersOnAUsersArchitecture) {
  const std::string Folder = TMLOWER_SOURCE_DIR "/examples/toy/";
  const cat::Model Toy = cat::loadModel(Folder + "toy.cat");
  for (unsigned Round = 0; Round < 8; ++Round) {
    SCOPED_TRACE(Round);
    Mapping Map = loadMapping(Folder + "mapping.yaml");
    auto &Load = Map.Rows[unsigned(RowId::LoadSeqCst)][0].Instructions;
    Load.insert(Load.begin(), Map.Target->instructionNamed("wall"));
    weaken(Map, RowId::LoadPlain, RowId::FirstCas);
    MappingQuestion Question{Map, cat::loadModel(Map.SourceModel.Name), Toy};
    expectSameAnswers(
        4, [&](Reductions Use) { return makeMappingProblem(Question, Use); });
    Claim Claimed{mutated(Toy), Toy};
    expectSameAnswers(4, [&](Reductions Use) {
      return makeClaimProblem("", {Claimed}, {}, Use);
    });
  }
}

TEST_F(Reduction, KeepsElisionBugs) {
  for (unsigned Round = 0; Round < 12; ++Round) {
    SCOPED_TRACE(Round);
    Mapping Map = loadMapping(Mappings[Round % 3]);
    weaken(Map, RowId::LockAcquire, RowId::Count);
    cat::Model Target = mutated(Map.TargetModel.Name);
    expectSameAnswers(7, [&](Reductions Use) {
      return makeElisionProblem(Map, Target, Use);
    });
  }
}

TEST_F(Reduction, KeepsDifferences) {
  constexpr const char *Models[] = {"x86-tm", "power-tm", "armv8-tm", "cpp-tm"};
  for (unsigned Round = 0; Round < 16; ++Round) {
    SCOPED_TRACE(Round);
    Claim Claimed{mutated(Models[Round % 4]),
                  cat::loadModel(Models[Round % 4])};
    expectSameAnswers(4, [&](Reductions Use) {
      return makeClaimProblem("", {Claimed}, {}, Use);
    });
  }
}

TEST(ReductionConditions, TurnThemOffForModelsThatBreakThem) {
  auto Used = [](const std::string &Source, const std::string &Target) {
    return makeMappingProblem(
               {loadMapping("armv8"),
                cat::parseModel("s.cat",
                                "include \"cpp-tm-lb.cat\"\n" + Source),
                cat::parseModel("t.cat",
                                "include \"armv8-tm.cat\"\n" + Target)},
               {})
        ->reductions();
  };
  EXPECT_EQ(llvm::join(Used("", "").names(), " "),
            "shapes symmetry axioms polarity rows branches race-free");
  EXPECT_FALSE(Used("", "empty ([ISB]; po) \\ ctrl").Branches);
  EXPECT_FALSE(Used("acyclic ctrl | rf", "").Branches);
  EXPECT_FALSE(Used("undefined_unless empty [W \\ A \\ IW]; rfe", "").RaceFree);

  auto UsedInElision = [](const std::string &Target) {
    return makeElisionProblem(
               loadMapping("armv8"),
               cat::parseModel("t.cat", "include \"armv8-tm.cat\"\n" + Target),
               {})
        ->reductions();
  };
  EXPECT_EQ(llvm::join(UsedInElision("").names(), " "),
            "shapes symmetry polarity minimal lazy");
  EXPECT_FALSE(UsedInElision("empty ([ISB]; po) \\ (po; po)").Minimal);
  EXPECT_FALSE(
      UsedInElision("with o from linearisations(W, co) acyclic o | rf").Lazy);

  TagSet Relaxed{Tag::Read, Tag::A, Tag::Relaxed},
      SeqCst{Tag::Read, Tag::A, Tag::SeqCst};
  EXPECT_TRUE(
      cat::retaggingStrengthens(cat::loadModel("cpp-tm"), Relaxed, SeqCst));
  EXPECT_FALSE(cat::retaggingStrengthens(
      cat::parseModel("s.cat", "acyclic [RLX]; po | rf"), Relaxed, SeqCst));
}
