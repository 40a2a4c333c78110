#include "search/MappingProblem.h"

#include "cat/Monotonicity.h"
#include "confirm/Miscompilation.h"
#include "confirm/Vacuity.h"
#include "encoding/ModelEncoder.h"
#include "encoding/ProgramSpace.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringExtras.h"

using namespace tmlower;

/// Whether any candidate that uses \p Weak remains one with \p Strong.
static bool subsumes(const cat::Model &Source, const Row &Strong,
                     const Row &Weak) {
  Section Of = rowInfo(Weak.Id).In;
  if (rowInfo(Strong.Id).In != Of || (Weak.Widths & ~Strong.Widths) ||
      !std::ranges::equal(Strong.Instructions, Weak.Instructions,
                          [](auto *A, auto *B) { return A->actsAs(*B); }))
    return false;
  auto Strengthens = [&](TagSet Kind) {
    return cat::retaggingStrengthens(Source, sourceTags(Weak) | Kind,
                                     sourceTags(Strong) | Kind);
  };
  if (Of == Section::Fence)
    return Strengthens({});
  return (Of == Section::Store || Strengthens({Tag::Read})) &&
         (Of == Section::Load || Strengthens({Tag::Write}));
}

/// Whether it is \p Bare with more branches.
static bool addsBranches(const Row &Longer, const Row &Bare) {
  auto Next = Bare.Instructions.begin();
  for (const Instruction *Each : Longer.Instructions)
    if (Next != Bare.Instructions.end() && Each->actsAs(**Next))
      ++Next;
    else if (Each->What != Instruction::Branch)
      return false;
  return Next == Bare.Instructions.end() &&
         Longer.Instructions.size() > Bare.Instructions.size();
}

namespace {
class MappingProblem final : public Problem {
public:
  MappingProblem(MappingQuestion Question, Reductions Wanted)
      : Asked(std::move(Question)), Use(Wanted) {
    const cat::Model &Source = Asked.Source, &Target = Asked.Target;
    Use.Symmetry &= Use.Shapes;
    // The lock makes the target so large that loading it outweighs the search.
    Use.Axioms &= Source.Orders.empty() && !Asked.Fallback;
    Use.RaceFree &= cat::communicationOnlyRemovesRaces(Source);
    // Minimality's copies of the source model cost more than they save, and the
    // symmetry needs the target's axioms from the start.
    Use.Minimal = Use.Lazy = false;
    Use.Branches &= !Source.mentions(Base::Ctrl) &&
                    cat::edgesStrengthen(Target, Base::Ctrl);
    for (const cat::Check &Each : Source.Checks)
      if (Each.Is == cat::Check::Axiom)
        Axioms.push_back(&Each);

    Features.Map = &Asked.Map;
    Features.Fallback = Asked.Fallback;
    Features.Guards = !Use.Branches;
    Features.FailedBlocks =
        Source.hasFailedTransactions() && Target.hasFailedTransactions();
    chooseRows();
  }

  std::string title() const override {
    return "mapping " + Asked.Map.File + " from " + Asked.Source.Name + " to " +
           Asked.Target.Name +
           (Asked.Fallback ? ", with the fallback lock" : "");
  }
  std::string identity() const override {
    return (Asked.Fallback ? "fallback\n" : "mapping\n") +
           Asked.Map.Target->identity() + Asked.Map.rowsText() +
           Asked.Source.structure() + "to\n" + Asked.Target.structure();
  }
  const Reductions &reductions() const override { return Use; }
  std::vector<std::string> leftOut() const override {
    std::vector<std::string> Pairs;
    for (unsigned Pair = 0; Pair < NumCasPairs; ++Pair)
      if (Asked.Map.CasLeftOut[Pair])
        Pairs.push_back(rowInfo(successRow(Pair)).Key);
    return Pairs;
  }

  std::vector<Case> cases(unsigned Size) const override {
    return casesOf(Size, Use, openPattern, Use.Axioms ? Axioms.size() : 1);
  }

  CaseResult solve(const Case &Which, Query &Q) const override {
    ProgramSpace Space(Q.C, Which.Fixed, Features, Which.Pinned);
    requireSourceForbids(Space, Which, Q.C);
    if (Q.C.isContradictory())
      return {};

    ModelEncoder Target(Q.C, Asked.Target, Space.target().execution(),
                        Use.Polarity);
    Q.C.require(Target.consistent());
    if (Use.Symmetry && !Which.Pinned)
      Space.breakSymmetry(Target.lastWitness());

    CaseResult Result;
    MiscompilationJudge Judge(Asked.Source, Asked.Target, Q.Tick);
    while (Q.Solver.solve()) {
      Program P = Space.target().decode(Q.Solver);
      requireAgreement(P);
      if (Judge.inSomeForm(
              P, std::bind_front(&MappingProblem::formsOf, this), [&] {
                return Use.Branches ? Judge.confirmsWithSomeGuards(P)
                                    : Judge.confirms(P);
              })) {
        Judge.simplify(P, Asked.Map);
        Result.Found = describe(P);
        break;
      }
      Q.exclude(Space.decisions());
    }
    return Result;
  }

  Statement statement() const override {
    Statement Made = statementAbout(
        {&Asked.Map, rowsToProve(), Features.PlainRows, Asked.Fallback},
        Asked.Source, Asked.Target, Asked.Fallback ? 5 : 6);
    if (Asked.Map.hasTransactions() && Asked.Map.OnlyAtomicBlocks)
      Made.NotCovered.emplace_back("atomic operations inside a transaction");
    if (Asked.Map.hasLock() && !Asked.Fallback)
      Made.NotCovered.emplace_back(
          "blocks that take the lock (see --fallback)");
    if (Asked.Source.mentions(Base::Addr) || Asked.Source.mentions(Base::Data))
      Made.NotCovered.emplace_back("address and data dependencies");
    if (Use.RaceFree)
      Made.WithRacyRuns = [this] {
        Reductions Fewer = Use;
        Fewer.RaceFree = false;
        return std::make_unique<MappingProblem>(Asked, Fewer);
      };
    return Made;
  }

private:
  void chooseRows() {
    std::vector<const Row *> All;
    // In this order, a compare-exchange gives way to a simpler operation.
    for (bool IsCas : {true, false})
      for (unsigned Id = 0; Id < unsigned(RowId::Begin); ++Id)
        for (const Row &Each : Asked.Map.alternatives(RowId(Id)))
          if (rowInfo(Each.Id).Cas.has_value() == IsCas)
            All.push_back(&Each);
    // Rows are listed weakest first, and a dropped row subsumes no other.
    for (auto At = All.begin(); At != All.end(); ++At) {
      auto Subsumed = [&](bool ByPlainOnly) {
        return Use.Rows &&
               std::any_of(At + 1, All.end(), [&](const Row *Other) {
                 return (!ByPlainOnly || !rowInfo(Other->Id).Order) &&
                        subsumes(Asked.Source, *Other, **At);
               });
      };
      if (!Subsumed(false))
        Features.Rows.push_back(*At);
      else if (rowInfo((*At)->Id).In == Section::Rmw && rowInfo((*At)->Id).Cas)
        DroppedSuccesses.push_back(*At);
      if (!rowInfo((*At)->Id).Order && !Subsumed(true))
        Features.PlainRows.push_back(*At);
    }
  }

  /// A proof's cost grows with the cube of their number. Where more branches
  /// only order more, a row's proof covers the same row with more of them.
  std::vector<const Row *> rowsToProve() const {
    std::vector<const Row *> Rows = Features.Rows;
    if (Use.Rows && cat::edgesStrengthen(Asked.Target, Base::Ctrl))
      std::erase_if(Rows, [&](const Row *Each) {
        return llvm::any_of(Features.Rows, [&](const Row *Bare) {
          Row Stripped = *Each;
          Stripped.Instructions = Bare->Instructions;
          return addsBranches(*Each, *Bare) &&
                 subsumes(Asked.Source, *Bare, Stripped);
        });
      });
    return Rows;
  }

  /// In other runs a compare-exchange may fail, and so avoid a race that the
  /// row which stood for it would have.
  std::vector<const Row *> formsOf(const Row &Chosen) const {
    auto Outdoes = [&](const Row &Strong, const Row &Weak) {
      auto Failed = [](const Row &Of) {
        return TagSet{Tag::Read, Tag::A, rowInfo(Of.Id).Cas->Failure};
      };
      return rowInfo(Strong.Id).Cas && subsumes(Asked.Source, Strong, Weak) &&
             cat::retaggingStrengthens(Asked.Source, Failed(Weak),
                                       Failed(Strong));
    };
    std::vector<const Row *> Forms;
    for (const Row *Each : llvm::reverse(DroppedSuccesses))
      if (subsumes(Asked.Source, Chosen, *Each) && !Outdoes(Chosen, *Each) &&
          llvm::none_of(Forms,
                        [&](auto *Kept) { return Outdoes(*Kept, *Each); }))
        Forms.push_back(Each);
    return Forms;
  }

  void requireSourceForbids(const ProgramSpace &Space, const Case &Which,
                            Circuit &C) const {
    ModelEncoder Source(C, Asked.Source, Space.source(), Use.Polarity);
    if (Use.RaceFree)
      C.require(Source.raceFree());
    if (!Use.Axioms || Which.Pinned)
      return C.require(Source.inconsistent());
    C.require(Source.fails(*Axioms[Which.Part]));
    for (unsigned Earlier = 0; Earlier < Which.Part; ++Earlier)
      C.require(Source.passes(*Axioms[Earlier]));
  }

  /// A fault in the encoding must not pass for a false candidate.
  void requireAgreement(const Program &P) const {
    ExecutionPair Run = executionsOf(P);
    if (!cat::Evaluator(Asked.Target).judge(Run.Target).Consistent ||
        cat::Evaluator(Asked.Source).judge(Run.Source).Consistent)
      throw std::logic_error("the solver and the evaluator disagree");
  }

  Finding describe(const Program &P) const {
    ExecutionPair Run = executionsOf(P);
    return {"miscompilation",
            {{"source", Run.Source, "forbidden by " + Asked.Source.Name},
             {"target", Run.Target, "allowed by " + Asked.Target.Name}},
            cat::explain(Asked.Source, Run.Source),
            P};
  }

  MappingQuestion Asked;
  Reductions Use;
  ProgramFeatures Features;
  std::vector<const Row *> DroppedSuccesses;
  std::vector<const cat::Check *> Axioms;
};
} // namespace

std::unique_ptr<Problem> tmlower::makeMappingProblem(MappingQuestion Question,
                                                     Reductions Wanted) {
  if (Question.Fallback)
    Question.Map.requireLock("--fallback");
  refuseVacuous(Question.Map,
                {&Question.Source, Question.Target, Question.Fallback});
  if (llvm::none_of(Question.Source.Checks, [](const cat::Check &Each) {
        return Each.Is == cat::Check::Axiom;
      }))
    throw InputError({Question.Source.Name, 1, 1},
                     "the source model has no axiom, so any mapping would hold "
                     "vacuously");
  return std::make_unique<MappingProblem>(std::move(Question), Wanted);
}
