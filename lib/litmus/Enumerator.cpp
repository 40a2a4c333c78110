#include "litmus/Enumerator.h"

#include "cat/Evaluator.h"
#include "litmus/Candidate.h"

#include "llvm/ADT/STLExtras.h"

using namespace tmlower;
using namespace tmlower::litmus;

namespace {
constexpr char UndefinedValue[] =
    "a value that is not defined: an undefined flag or quotient, or bits of an "
    "address";

class Enumerator {
public:
  Enumerator(const Test &Run, const cat::Model &M, const RunOptions &Options)
      : Run(Run), Options(Options), Model(M),
        All(pathsOf(Run, {Options.Unroll, M.hasFailedTransactions(),
                          M.mentions(Base::PickData)})),
        Chosen(Run.Threads.size()), Now(Run) {}

  Outcomes run() {
    choosePaths(0);
    Result.MostTurns = All.MostTurns;
    return std::move(Result);
  }

private:
  /// The next write in a cell's co, or the source of one of its reads.
  struct Decision {
    Candidate::Cell *In;
    bool IsRead;
    /// The place among the cell's writes, or the read.
    unsigned Which;
    /// How many ways there are to make the decisions after it.
    double WaysAfter = 1;

    size_t ways() const { return In->Writes.size() - (IsRead ? 0 : Which); }
  };

  bool isOutOfTime() {
    constexpr unsigned LooksEvery = 1024;
    if (Options.Deadline && ++Ticks % LooksEvery == 0)
      Result.TimedOut |= std::chrono::steady_clock::now() > *Options.Deadline;
    return Result.TimedOut;
  }

  bool anyEnds(Path::Ending How) const {
    return llvm::any_of(Chosen,
                        [&](const Path *Each) { return Each->End == How; });
  }

  void choosePaths(size_t Thread) {
    if (Thread == Chosen.size()) {
      if (anyEnds(Path::Blocked) && !anyEnds(Path::LoopCut))
        return;
      Now.layOut(Chosen);
      Model.load(Now.X);
      planDecisions();
      return decide(0);
    }
    for (const Path &Each : All.OfThread[Thread]) {
      if (isOutOfTime())
        return;
      Chosen[Thread] = &Each;
      choosePaths(Thread + 1);
    }
  }

  /// The cells with the least choice come first, since their values may show
  /// that these paths cannot be taken.
  void planDecisions() {
    llvm::SmallVector<Candidate::Cell *, 16> Order;
    for (Candidate::Cell &Each : Now.Cells)
      Order.push_back(&Each);
    llvm::sort(Order, [](const auto *A, const auto *B) {
      return std::tuple(A->Owner == Event::None, A->Writes.size(), A) <
             std::tuple(B->Owner == Event::None, B->Writes.size(), B);
    });
    Decisions.clear();
    for (Candidate::Cell *Each : Order) {
      for (unsigned Place = 1; Place + 1 < Each->Writes.size(); ++Place)
        Decisions.push_back({Each, false, Place});
      for (unsigned Read : Each->Reads)
        Decisions.push_back({Each, true, Read});
    }
    for (size_t At = Decisions.size(); At-- > 1;)
      Decisions[At - 1].WaysAfter =
          Decisions[At].WaysAfter * Decisions[At].ways();
  }

  void decide(size_t Next) {
    if (Next == Decisions.size())
      return judge();
    const Decision &D = Decisions[Next];
    auto &Writes = D.In->Writes;
    for (size_t At = D.IsRead ? 0 : D.Which;
         At < Writes.size() && !isOutOfTime(); ++At) {
      if (D.IsRead) {
        Now.setSource(D.Which, Writes[At]);
        if (!contradictsPaths() && !isRuledOut(D))
          decide(Next + 1);
        Now.setSource(D.Which, -1);
        continue;
      }
      std::swap(Writes[D.Which], Writes[At]);
      for (unsigned Later : llvm::drop_begin(Writes, D.Which + 1))
        Now.X.Co.add(Writes[D.Which], Later);
      if (!isRuledOut(D))
        decide(Next + 1);
      for (unsigned Later : llvm::drop_begin(Writes, D.Which + 1))
        Now.X.Co.remove(Writes[D.Which], Later);
      std::swap(Writes[D.Which], Writes[At]);
    }
  }

  /// A model's first axiom is mostly its cheapest. The others are worth their
  /// time only where they may save much.
  bool isRuledOut(const Decision &Made) {
    constexpr double WorthOneAxiom = 2, WorthAllAxioms = 64;
    return Options.Prune && Made.ways() > 1 &&
           Made.WaysAfter >= WorthOneAxiom &&
           Model.rulesOut(Made.WaysAfter >= WorthAllAxioms ? SIZE_MAX : 1);
  }

  bool contradictsPaths() {
    for (auto [Thread, Own] : llvm::enumerate(Chosen))
      for (const Path::Condition &Each : Own->Conditions) {
        std::optional<Value> Tested = Now.valueOf(Thread, Each.Term);
        if (Tested && !Tested->isUndefined() &&
            (*Tested != 0) != Each.IsNonzero)
          return true;
      }
    return false;
  }

  bool isFromThinAir() {
    for (unsigned I = Now.Cells.size(); I < Now.X.size(); ++I)
      if (Now.X.Events[I].is(Tag::Read) && !Now.valueOf(I))
        return true;
    return false;
  }

  Value finalValue(Place Where) {
    Value Whole = Now.finalValue(Where), Shown = Whole.as(Run.typeOf(Where));
    if (Shown.isUndefined())
      Run.Source.fail(0, Run.nameOf(Where) + " can end with " + UndefinedValue);
    if (!Run.hasOwnType(Where) && Whole.isNumber() &&
        Whole.as(isa::S64) != Shown && Whole != Shown.as(isa::U32) &&
        Where.Thread >= 0)
      Result.Truncated.insert(Run.nameOf(Where));
    return Shown;
  }

  bool holds(const Proposition &P) {
    auto Holds = [&](const Proposition &Part) { return holds(Part); };
    return P.What == Proposition::Equals ? finalValue(P.Subject) == P.Wanted
           : P.What == Proposition::Or
               ? llvm::any_of(P.Parts, Holds)
               : llvm::all_of(P.Parts, Holds) != (P.What == Proposition::Not);
  }

  /// What an allowed execution must not do.
  void refuseFaults() {
    for (auto [Thread, Own] : llvm::enumerate(Chosen)) {
      for (const Path::Condition &Each : Own->Conditions)
        if (Now.valueOf(Thread, Each.Term) == Value::undefined())
          Run.Source.fail(Each.Offset,
                          std::string("this can depend on ") + UndefinedValue);
      if (Own->End == Path::BadAddress)
        Run.Source.fail(Own->Offset,
                        "this can access an address that is no location's, or "
                        "is not aligned to the size of the access");
      if (Own->End == Path::Traps)
        Run.Source.fail(Own->Offset, Run.Language->isSource()
                                         ? "the result of this can be undefined"
                                         : "this can trap");
    }
    if (const Effect *Split = Now.sharedSplitAccess();
        Split && !Model.model().mentions(Base::Si))
      throw MixedSizesError(
          Run.Source.position(Split->Offset),
          "another access takes only a part of this one, and the model '" +
              Model.model().Name +
              "' has no rules for mixed sizes, such as use 'si'");
  }

  void judge() {
    cat::Judgement Verdict = Model.rejudge();
    if (const cat::Check *Failed = Verdict.FailedAssertion)
      throw InputError(Failed->Where, "assertion '" + Failed->Name +
                                          "' fails on an execution of " +
                                          Run.Source.name());
    bool Finished = llvm::all_of(
        Chosen, [](const Path *Each) { return Each->End == Path::Finished; });
    if (!Verdict.Consistent) {
      if (!Options.Prune && !Result.Refuted && Finished && !isFromThinAir() &&
          holds(Run.Condition))
        Result.Refuted = Now.described();
      return;
    }
    if (isFromThinAir())
      return (void)Result.Flags.insert("thin-air-values-left-out");
    refuseFaults();
    Result.CutALoop |= !Finished;
    if (Finished && !holds(Run.Filter))
      return;
    Result.Racy |= !Verdict.Undefined.empty();
    if (Finished)
      record(Verdict);
  }

  void record(const cat::Judgement &Verdict) {
    for (const cat::Check *Raised : Verdict.Flags)
      Result.Flags.insert(Raised->Name);
    if (Run.Language->HasEitherByteOrder && Now.dependsOnByteOrder())
      Result.Flags.insert("little-endian");
    std::vector<Value> State;
    for (Place Each : Run.Shown)
      State.push_back(finalValue(Each));
    Result.States.insert(std::move(State));
    bool Satisfies = holds(Run.Condition);
    ++(Satisfies ? Result.Satisfying : Result.Others);
    if (!Result.Witness && Satisfies != (Run.Claim == Test::ForAll))
      Result.Witness = Now.described();
  }

  const Test &Run;
  const RunOptions &Options;
  cat::Evaluator Model;
  Outcomes Result;
  Paths All;
  std::vector<const Path *> Chosen;
  Candidate Now;
  std::vector<Decision> Decisions;
  unsigned Ticks = 0;
};
} // namespace

Outcomes litmus::enumerate(const Test &Run, const cat::Model &M,
                           const RunOptions &Options) {
  M.requireFit(Run.Language, Run.Source.position(0));
  if (M.ExpectsHerdC && Run.ConsumeOffset)
    Run.Source.fail(
        *Run.ConsumeOffset,
        "memory_order_consume runs only as an acquire, but model '" + M.Name +
            "' may tell the two apart");
  if (M.ExpectsHerdC && Run.UnsequencedOffset)
    Run.Source.fail(*Run.UnsequencedOffset,
                    "unsequenced accesses run only in one order, but model '" +
                        M.Name + "' may tell; give each its own statement");
  return Enumerator(Run, M, Options).run();
}
