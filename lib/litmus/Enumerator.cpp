#include "litmus/Enumerator.h"

#include "cat/Evaluator.h"
#include "litmus/Paths.h"

#include "llvm/ADT/ArrayRef.h"

using namespace tmlower;
using namespace tmlower::litmus;

namespace {
class Enumerator {
public:
  Enumerator(const Test &Run, const cat::Model &M, const RunOptions &Options)
      : Run(Run), Options(Options), Model(M),
        Paths(pathsOf(Run, {Options.Unroll, M.hasFailedTransactions()})),
        Chosen(Run.Threads.size()) {
    X.Language = Run.Language;
    X.LocationNames = Run.Locations;
  }

  Outcomes run() {
    choosePaths(0);
    return std::move(Result);
  }

private:
  bool isOutOfTime() {
    constexpr unsigned LooksEvery = 1024;
    if (Options.Deadline && ++Ticks % LooksEvery == 0)
      Result.TimedOut |= std::chrono::steady_clock::now() > *Options.Deadline;
    return Result.TimedOut;
  }

  void choosePaths(size_t Thread) {
    if (Thread == Paths.size()) {
      layOut();
      return chooseRf(0);
    }
    for (const Path &Each : Paths[Thread]) {
      if (isOutOfTime())
        return;
      Chosen[Thread] = &Each;
      choosePaths(Thread + 1);
    }
  }

  /// Joins the chosen paths into one execution, with one table of terms.
  void layOut() {
    X.Events.clear();
    Terms.clear();
    Carried.clear();
    TermBase.clear();
    Reads.clear();
    Writes.assign(Run.Locations.size(), {});
    for (auto [Location, Initial] : llvm::enumerate(Run.Initial)) {
      addEvent({{Tag::Write, Tag::Initial}, Event::None, int(Location)},
               Terms.size());
      Terms.push_back({Term::Constant, Fn::Second, Initial});
    }
    std::vector<std::vector<int>> EventOf;
    for (const Path *Each : Chosen) {
      unsigned Base = TermBase.emplace_back(Terms.size());
      std::vector<int> &Own = EventOf.emplace_back();
      for (const Path::Step &Step : Each->Steps)
        Own.push_back(Step.Happens.Tags == TagSet()
                          ? -1
                          : addEvent(Step.Happens, Base + Step.Carries));
      for (Term T : Each->Terms)
        Terms.push_back(T.What == Term::Read
                            ? Term{T.What, T.Function, Own[T.A]}
                        : T.What == Term::Computed
                            ? Term{T.What, T.Function, T.A + Base, T.B + Base}
                            : T);
    }
    X.resetRelations();
    for (auto [Each, Own] : llvm::zip(Chosen, EventOf))
      for (auto [Step, To] : llvm::zip(Each->Steps, Own)) {
        auto Join = [&](Relation &Edges, llvm::ArrayRef<unsigned> From) {
          for (unsigned Earlier : From)
            if (To >= 0 && Own[Earlier] >= 0)
              Edges.add(Own[Earlier], To);
        };
        Join(X.Addr, Step.Addr);
        Join(X.Data, Step.Data);
        Join(X.Ctrl, Step.Ctrl);
        if (Step.PairedWith >= 0)
          Join(X.Rmw, unsigned(Step.PairedWith));
      }
    Source.assign(X.size(), -1);
    IsLoaded = false;
  }

  int addEvent(const Event &New, unsigned Term) {
    if (New.is(Tag::Write))
      Writes[New.Location].push_back(X.size());
    if (New.is(Tag::Read))
      Reads.push_back(X.size());
    Carried.push_back(Term);
    X.Events.push_back(New);
    return X.size() - 1;
  }

  /// Nothing if it needs a read that has no source yet, or its own value.
  std::optional<Value> evaluate(unsigned Index) {
    const Term &T = Terms[Index];
    if (T.What == Term::Constant)
      return T.A;
    if (Visited[Index] == Round)
      return Values[Index];
    Visited[Index] = Round;
    Values[Index] = std::nullopt;
    if (T.What == Term::Read)
      return Source[T.A] < 0 ? std::nullopt
                             : Values[Index] = evaluate(Carried[Source[T.A]]);
    std::optional<Value> A = evaluate(T.A), B = evaluate(T.B);
    return A && B ? Values[Index] = apply(T.Function, *A, *B) : std::nullopt;
  }

  bool contradictsPaths() {
    ++Round;
    Visited.resize(Terms.size());
    Values.resize(Terms.size());
    for (auto [Each, Base] : llvm::zip(Chosen, TermBase))
      for (unsigned Condition : Each->Conditions)
        if (evaluate(Base + Condition) == 0)
          return true;
    return false;
  }

  void chooseRf(size_t Next) {
    if (isOutOfTime() || contradictsPaths())
      return;
    if (Next == Reads.size()) {
      FromThinAir = false;
      for (unsigned I = 0; I < X.size(); ++I) {
        std::optional<Value> Known =
            X.Events[I].is(Tag::Fence) ? 0 : evaluate(Carried[I]);
        FromThinAir |= !Known;
        X.Events[I].Value = Known.value_or(0);
      }
      return chooseCo(0);
    }
    unsigned Read = Reads[Next];
    // Choosing co reorders this list, and puts it back.
    for (unsigned Write : Writes[X.Events[Read].Location]) {
      Source[Read] = Write;
      X.Rf.add(Write, Read);
      chooseRf(Next + 1);
      X.Rf.remove(Write, Read);
    }
    Source[Read] = -1;
  }

  void chooseCo(size_t Location) {
    if (Location == Writes.size())
      return judge();
    std::vector<unsigned> &Order = Writes[Location];
    do {
      for (size_t Later = 0; Later < Order.size(); ++Later)
        for (size_t Earlier = 0; Earlier < Later; ++Earlier) {
          X.Co.add(Order[Earlier], Order[Later]);
          X.Co.remove(Order[Later], Order[Earlier]);
        }
      chooseCo(Location + 1);
    } while (!isOutOfTime() &&
             std::next_permutation(Order.begin() + 1, Order.end()));
  }

  Value finalValue(Place Where) {
    if (Where.Thread < 0)
      return X.finalValue(Where.Index);
    return evaluate(TermBase[Where.Thread] +
                    Chosen[Where.Thread]->Registers[Where.Index])
        .value();
  }

  bool holds(const Proposition &P) {
    auto Holds = [&](const Proposition &Part) { return holds(Part); };
    return P.What == Proposition::Equals ? finalValue(P.Subject) == P.Wanted
           : P.What == Proposition::Or
               ? llvm::any_of(P.Parts, Holds)
               : llvm::all_of(P.Parts, Holds) != (P.What == Proposition::Not);
  }

  void judge() {
    cat::Judgement Verdict =
        std::exchange(IsLoaded, true) ? Model.rejudge() : Model.judge(X);
    if (!Verdict.Consistent) {
      if (!Result.Refuted && !FromThinAir && holds(Run.Condition) &&
          llvm::all_of(Chosen, [](const Path *Each) {
            return Each->End == Path::Finished;
          }))
        Result.Refuted = X;
      return;
    }
    if (FromThinAir)
      return (void)Result.Flags.insert("thin-air-values-left-out");
    bool Finished = true;
    for (const Path *Each : Chosen) {
      if (Each->End == Path::BadAddress)
        Run.Source.fail(Each->Offset,
                        "this can access an address that is no location's");
      Finished &= Each->End == Path::Finished;
    }
    Result.CutALoop |= !Finished;
    if (Finished && !holds(Run.Filter))
      return;
    Result.Racy |= !Verdict.Undefined.empty();
    if (!Finished)
      return;
    for (const cat::Check *Raised : Verdict.Flags)
      Result.Flags.insert(Raised->Name);
    std::vector<Value> State;
    for (Place Each : Run.Shown)
      State.push_back(finalValue(Each));
    Result.States.insert(std::move(State));
    bool Satisfies = holds(Run.Condition);
    ++(Satisfies ? Result.Satisfying : Result.Others);
    if (!Result.Witness && Satisfies != (Run.Claim == Test::ForAll))
      Result.Witness = X;
  }

  const Test &Run;
  const RunOptions &Options;
  cat::Evaluator Model;
  Outcomes Result;
  std::vector<std::vector<Path>> Paths;
  std::vector<const Path *> Chosen;
  unsigned Ticks = 0;

  Execution X;
  bool IsLoaded = false, FromThinAir = false;
  std::vector<Term> Terms;
  std::vector<unsigned> TermBase, Carried, Reads;
  /// By location, the initial one first.
  std::vector<std::vector<unsigned>> Writes;
  std::vector<int> Source;
  uint64_t Round = 0;
  std::vector<uint64_t> Visited;
  std::vector<std::optional<Value>> Values;
};
} // namespace

Outcomes litmus::enumerate(const Test &Run, const cat::Model &M,
                           const RunOptions &Options) {
  M.requireFit(Run.Language, Run.Source.position(0));
  return Enumerator(Run, M, Options).run();
}
