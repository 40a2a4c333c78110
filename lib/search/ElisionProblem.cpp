#include "search/ElisionProblem.h"

#include "cat/Monotonicity.h"
#include "confirm/Outcome.h"
#include "confirm/Vacuity.h"
#include "encoding/ModelEncoder.h"
#include "encoding/SectionSpace.h"

#include "llvm/ADT/STLExtras.h"

using namespace tmlower;

namespace {
class ElisionProblem final : public Problem {
public:
  ElisionProblem(Mapping Given, cat::Model Model, Reductions Wanted)
      : Map(std::move(Given)), Target(std::move(Model)), Use(Wanted) {
    Use.Symmetry &= Use.Shapes;
    Use.Minimal &= cat::survivesRemoval(Target);
    Use.Lazy &= Target.Orders.empty();
    Use.Axioms = Use.Rows = Use.Branches = Use.RaceFree = false;
  }

  std::string title() const override {
    return "lock elision with " + Map.File + " on " + Target.Name;
  }
  std::string identity() const override {
    return "elision\n" + Map.Target->identity() + Map.withoutCas().rowsText() +
           Target.structure();
  }
  const Reductions &reductions() const override { return Use; }
  std::vector<Case> cases(unsigned Size) const override {
    std::vector<Case> Cases = casesOf(Size, Use, SectionSpace::patterns);
    std::erase_if(Cases, [&](const Case &Each) {
      return !Each.Fixed.OpenThreads &&
             !mayHaveBug(SectionSpace::count(Each.Fixed));
    });
    return Cases;
  }

  CaseResult solve(const Case &Which, Query &Q) const override {
    SectionSpace Space(Q.C, Which.Fixed, Map);
    if (Use.Symmetry)
      Space.breakSymmetry();
    Q.C.require(encoder(Q, Serialisable, Space.source()).inconsistent());
    if (Q.C.isContradictory())
      return {};
    if (Use.Minimal && !Which.Pinned)
      requireMinimal(Space, Which.Fixed.pattern().size(), Q);
    ModelEncoder Allowed = encoder(Q, Target, Space.target().execution());
    if (!Use.Lazy)
      Q.C.require(Allowed.consistent());

    // Look a little further for a bug that shows in the final values.
    constexpr unsigned Attempts = 64;
    CaseResult Result;
    for (unsigned I = 0; I < Attempts; ++I) {
      std::optional<Program> Run = nextAllowedRun(Space, Allowed, Q);
      if (!Run)
        break;
      Result.Found = confirm(*Run, Q.Tick);
      if (Result.Found->Observable)
        break;
      Q.exclude(Space.target().decisions());
    }
    return Result;
  }

  Statement statement() const override {
    std::vector<const Row *> Plain;
    for (RowId Id : {RowId::LoadPlain, RowId::StorePlain})
      for (const Row &Each : Map.alternatives(Id))
        Plain.push_back(&Each);
    Statement Made = statementAbout({&Map, Plain, Plain, true, Base::Scr},
                                    Serialisable, Target, 10);
    Made.NotCovered.emplace_back("atomic operations, and a second lock");
    return Made;
  }

  Shape shapeOf(const Sketch &Operations) const override {
    Shape Made;
    for (const std::vector<Sketch::Step> &Thread : Operations.Threads) {
      std::string &Pattern = Made.Threads.emplace_back();
      int Open = Sketch::Outside;
      for (const Sketch::Step &Each : Thread) {
        if (Each.Block == Sketch::Outside)
          Pattern += SectionSpace::Data;
        else if (Each.Block == Open)
          Pattern.insert(Pattern.end() - 1, SectionSpace::Data);
        else
          Pattern +=
              {SectionSpace::Lock, SectionSpace::Data, SectionSpace::Unlock};
        Open = Each.Block;
      }
    }
    return Made;
  }

private:
  /// A cycle needs two sections with accesses, one of them a store. In a
  /// minimal bug, each access outside them is a store that a load inside reads
  /// from.
  bool mayHaveBug(const SectionSpace::Counts &Has) const {
    auto IsOneAccess = [&](RowId Id) {
      return llvm::all_of(Map.alternatives(Id), [](const Row &Each) {
        return accessesOf(Each).size() == 1;
      });
    };
    return Has.FilledSections >= 2 &&
           (Has.Outside < Has.Inside || !Use.Minimal ||
            !IsOneAccess(RowId::LoadPlain) || !IsOneAccess(RowId::StorePlain));
  }

  ModelEncoder encoder(Query &Q, const cat::Model &M,
                       const SymbolicExecution &X) const {
    return {Q.C, M, X, Use.Polarity};
  }

  void requireMinimal(const SectionSpace &Space, unsigned Size,
                      Query &Q) const {
    for (unsigned At = 0; At < Size; ++At) {
      SymbolicExecution Rest = Space.source();
      Lit IsAccess = Rest.Slots[At].Exists;
      if (IsAccess == False)
        continue;
      Rest.remove(At);
      Q.C.requireAny({!IsAccess, !Space.target().isUnread(At),
                      encoder(Q, Serialisable, Rest).consistent()});
    }
  }

  /// Most shapes need few of the target's axioms, and the rest are large, so
  /// each is required only when a run breaks it.
  std::optional<Program> nextAllowedRun(const SectionSpace &Space,
                                        ModelEncoder &Allowed, Query &Q) const {
    for (size_t Added = 0; Q.Solver.solve(); ++Added) {
      Program P = Space.target().decode(Q.Solver);
      P.BlocksAreSections = true;
      // Past that many, one was broken twice, which confirm() reports.
      if (!Use.Lazy || Added > Target.Checks.size())
        return P;
      const cat::Check *Broken =
          cat::Evaluator(Target).judge(executionsOf(P).Target).Broken;
      if (!Broken)
        return P;
      Q.C.require(Allowed.passes(*Broken));
    }
    return std::nullopt;
  }

  Finding confirm(const Program &P, const Heartbeat &Tick) const {
    ExecutionPair Run = executionsOf(P);
    cat::Evaluator Sections(Serialisable);
    if (!cat::Evaluator(Target).judge(Run.Target).Consistent ||
        Sections.judge(Run.Source).Consistent)
      throw std::logic_error("the solver and the evaluator disagree");
    return {"lock-elision bug",
            {{"source", Run.Source, "not serialisable"},
             {"target", Run.Target, "allowed by " + Target.Name}},
            cat::explain(Serialisable, Run.Source),
            P,
            judgeOutcome(Sections, Run.Source, Tick) ==
                OutcomeVerdict::Forbidden};
  }

  Mapping Map;
  cat::Model Target;
  cat::Model Serialisable = cat::loadModel("include/serialisable-sections");
  Reductions Use;
};
} // namespace

std::unique_ptr<Problem>
tmlower::makeElisionProblem(Mapping Map, cat::Model Target, Reductions Wanted) {
  Map.requireLock("lock elision");
  refuseVacuous(Map, {nullptr, Target, true});
  return std::make_unique<ElisionProblem>(std::move(Map), std::move(Target),
                                          Wanted);
}
