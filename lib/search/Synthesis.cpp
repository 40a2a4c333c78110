#include "search/Synthesis.h"

#include "cat/Evaluator.h"
#include "encoding/Decode.h"
#include "encoding/ModelEncoder.h"

using namespace tmlower;

cat::Model tmlower::testableExecutions(bool WithFailedTransactions) {
  return cat::loadModel(WithFailedTransactions
                            ? "include/testable+include/testable-failed"
                            : "include/testable");
}

namespace {
class SynthesisProblem final : public Problem {
public:
  SynthesisProblem(cat::Model A, cat::Model B, Minimality Kind,
                   const LanguageOptions &Options, Reductions Wanted)
      : Allows(std::move(A)), Forbids(std::move(B)), Kind(Kind),
        Features(featuresFor({&Allows, &Forbids}, Options)),
        Testable(testableExecutions(Features.FailedTransactions)), Use(Wanted) {
    Features.DroppedResults = false;
    Use.Symmetry &= Use.Shapes;
    Use.Axioms = Use.Minimal = Use.Rows = Use.Branches = Use.RaceFree =
        Use.Lazy = false;
  }

  std::string title() const override {
    return "minimal tests that " + Allows.Name + " allows and " + Forbids.Name +
           " forbids";
  }
  std::string identity() const override {
    return "tests " + std::to_string(int(Kind)) + identityOf(Features) +
           Allows.structure() + "and\n" + Forbids.structure();
  }
  const Reductions &reductions() const override { return Use; }
  bool generatesTests() const override { return true; }
  std::vector<Case> cases(unsigned Size) const override {
    return casesOf(Size, Use, openPattern);
  }

  CaseResult solve(const Case &Which, Query &Q) const override {
    ExecutionSpace Space(Q.C, Which.Fixed, Features);
    if (Use.Symmetry)
      Space.breakSymmetry();
    auto Encoder = [&](const cat::Model &M, const SymbolicExecution &X) {
      return ModelEncoder(Q.C, M, X, Use.Polarity);
    };
    // A race makes every outcome possible, so such a test forbids nothing.
    bool CanRace = Forbids.Orders.empty();
    const SymbolicExecution &X = Space.execution();
    ModelEncoder Strict = Encoder(Forbids, X);
    Q.C.require(Q.C.all({Encoder(Testable, X).consistent(),
                         Encoder(Allows, X).consistent(), Strict.inconsistent(),
                         CanRace ? Strict.raceFree() : True}));
    if (!Q.Solver.solve())
      return {};

    std::vector<ExecutionSpace::Variant> Steps = Space.weakenings();
    for (const auto &[Applies, Weaker] : Steps) {
      ModelEncoder After = Encoder(Forbids, Weaker);
      Q.C.requireAny({!Applies, After.consistent(),
                      CanRace ? After.racy() : False,
                      Kind == Minimality::AmongDifferences
                          ? Encoder(Allows, Weaker).inconsistent()
                          : False});
    }
    CaseResult Result;
    for (; Q.Solver.solve(); Q.exclude(Space.decisions()))
      addTests(X, Steps, Q, Result);
    return Result;
  }

private:
  void addTests(const SymbolicExecution &X,
                const std::vector<ExecutionSpace::Variant> &Steps, Query &Q,
                CaseResult &Result) const {
    cat::Evaluator Strict(Forbids);
    Execution Test = decode(X, Features.Language, Q.Solver);
    if (Strict.judge(Test).Consistent ||
        !cat::Evaluator(Allows).judge(Test).Consistent)
      throw std::logic_error("the solver and the evaluator disagree");
    Result.Tests.push_back({Test, true});
    for (const auto &[Applies, Weaker] : Steps) {
      if (!Q.Solver.value(Applies))
        continue;
      Test = decode(Weaker, Features.Language, Q.Solver);
      cat::Judgement Verdict = Strict.judge(Test);
      if (Test.size() > 0 && Verdict.Consistent && Verdict.Undefined.empty() &&
          isWritable(Test))
        Result.Tests.push_back({Test, false});
    }
  }

  /// Taking half of one instruction out of a transaction gives no program.
  static bool isWritable(const Execution &Test) {
    bool Writable = true;
    Test.Rmw.forEachPair([&](unsigned Read, unsigned Write) {
      const Event &R = Test.Events[Read], &W = Test.Events[Write];
      Writable &= R.Transaction == W.Transaction ||
                  (!Test.Language->isSource() && !R.is(Tag::SingleInstruction));
    });
    return Writable;
  }

  cat::Model Allows, Forbids;
  Minimality Kind;
  ExecutionFeatures Features;
  cat::Model Testable;
  Reductions Use;
};
} // namespace

std::unique_ptr<Problem>
tmlower::makeSynthesisProblem(cat::Model Allows, cat::Model Forbids,
                              Minimality Kind, const LanguageOptions &Options,
                              Reductions Wanted) {
  return std::make_unique<SynthesisProblem>(
      std::move(Allows), std::move(Forbids), Kind, Options, Wanted);
}
