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
    Result.Truncated.insert(Run.ComparedWithMore.begin(),
                            Run.ComparedWithMore.end());
    return std::move(Result);
  }

private:
  /// The next write in a cell's co, or else the sources of the reads that no
  /// write of their thread follows.
  struct Decision {
    Candidate::Cell *In;
    /// Among the cell's writes. Zero is the initial one, which has its place.
    unsigned Place;
    /// Roughly how many ways there are to make the decisions after it.
    double WaysAfter = 1;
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
    ReadsBefore.assign(Now.X.size(), {});
    for (Candidate::Cell *Each : Order) {
      for (unsigned Place = 1; Place <= Each->Writes.size(); ++Place)
        Decisions.push_back({Each, unsigned(Place % Each->Writes.size())});
      for (unsigned Read : Each->Reads) {
        auto Next = llvm::upper_bound(Each->Writes, Read);
        bool Follows = Next != Each->Writes.end() &&
                       Now.X.Events[*Next].Thread == Now.X.Events[Read].Thread;
        ReadsBefore[Follows ? *Next : Each->Writes[0]].push_back(Read);
      }
    }
    for (size_t At = Decisions.size(); At-- > 1;) {
      const Decision &D = Decisions[At];
      Decisions[At - 1].WaysAfter =
          waysFrom(D, ReadsBefore[D.In->Writes[D.Place]].size()) *
          (D.Place ? D.In->Writes.size() - D.Place : 1);
    }
  }

  static double waysFrom(const Decision &D, size_t ReadsLeft) {
    double Ways = D.WaysAfter;
    while (ReadsLeft-- > 0)
      Ways *= D.In->Writes.size();
    return Ways;
  }

  void decide(size_t Next) {
    if (Next == Decisions.size())
      return judge();
    const Decision &D = Decisions[Next];
    auto &Writes = D.In->Writes;
    if (D.Place == 0)
      return chooseSources(Next, ReadsBefore[Writes[0]]);
    for (size_t At = D.Place; At < Writes.size() && !isOutOfTime(); ++At) {
      std::swap(Writes[D.Place], Writes[At]);
      unsigned Placed = Writes[D.Place];
      for (unsigned Later : llvm::drop_begin(Writes, D.Place + 1))
        Now.X.Co.add(Placed, Later);
      if (D.Place + 1 == Writes.size() ||
          !isRuledOut(waysFrom(D, ReadsBefore[Placed].size())))
        chooseSources(Next, ReadsBefore[Placed]);
      for (unsigned Later : llvm::drop_begin(Writes, D.Place + 1))
        Now.X.Co.remove(Placed, Later);
      std::swap(Writes[D.Place], Writes[At]);
    }
  }

  void chooseSources(size_t Current, llvm::ArrayRef<unsigned> Reads) {
    if (Reads.empty())
      return decide(Current + 1);
    const Decision &D = Decisions[Current];
    size_t Ways = D.In->Writes.size();
    // Later decisions reorder the writes, and put them back.
    for (size_t At = 0; At < Ways && !isOutOfTime(); ++At) {
      Now.setSource(Reads[0], D.In->Writes[At]);
      if (!contradictsPaths() &&
          (Ways == 1 || !isRuledOut(waysFrom(D, Reads.size() - 1))))
        chooseSources(Current, Reads.drop_front());
    }
    Now.setSource(Reads[0], -1);
  }

  /// Models begin with coherence and atomicity, which are cheap. The other
  /// axioms are worth their time only where they may save much.
  bool isRuledOut(double WaysLeft) {
    constexpr double WorthTwoAxioms = 2, WorthAllAxioms = 64;
    return Options.Prune && WaysLeft >= WorthTwoAxioms &&
           Model.rulesOut(WaysLeft >= WorthAllAxioms ? SIZE_MAX : 2);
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
    if (!Run.hasOwnType(Where) && !fitsAnInt(Whole))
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
  /// By write: the reads of its cell that come just before it in its thread.
  /// Once it has its place in co they have little choice, and their values are
  /// soon known. The initial write has the rest.
  std::vector<llvm::SmallVector<unsigned, 4>> ReadsBefore;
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
