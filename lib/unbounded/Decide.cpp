#include "unbounded/Decide.h"

#include "unbounded/StateSearch.h"
#include "unbounded/WalkLayout.h"

#include <chrono>

using namespace tmlower;
using Clock = std::chrono::steady_clock;

/// A proof counts only if a search to this size agrees with it.
static constexpr unsigned GuardEvents = 4;

namespace {
class SketchProblem final : public Problem {
public:
  SketchProblem(const Problem &Whole, const Sketch &Operations)
      : Whole(Whole), Only{Whole.shapeOf(Operations), 0, &Operations} {}

  unsigned size() const { return Only.Fixed.pattern().size(); }
  std::string title() const override { return Whole.title(); }
  std::string identity() const override { return Only.Fixed.str(); }
  const Reductions &reductions() const override { return Whole.reductions(); }
  std::vector<Case> cases(unsigned Size) const override {
    return std::vector(Size == size(), Only);
  }
  CaseResult solve(const Case &Which, Query &Q) const override {
    return Whole.solve(Which, Q);
  }

private:
  const Problem &Whole;
  Case Only;
};

/// Thrown to end a proof early.
struct Stopped {
  std::string Reason;
};
struct Refuted {};

class Decision {
public:
  Decision(const Problem &Asked, const SearchOptions &Options)
      : Asked(Asked), Options(Options), Claimed(Asked.statement()) {}

  SearchResult run() {
    try {
      searchTo(Asked, GuardEvents);
      if (!Best && !proves()) {
        if (Best && Options.Explains)
          shrink();
        if (Options.Explains)
          searchTo(Asked, Best ? std::min(Best->Events - 1, Claimed.Bound)
                               : Claimed.Bound);
      }
    } catch (const Stopped &Why) {
      Account.WasStopped = true;
      Reason =
          Reason.empty() ? Why.Reason : Reason + ", and then " + Why.Reason;
    }
    SearchResult Result = Best.value_or(
        SearchResult{IsProved ? SearchResult::Proved : SearchResult::Unknown,
                     Holds,
                     std::nullopt,
                     Reason,
                     {}});
    Account.IsSmallest = Result.Events == Holds + 1;
    Result.Unbounded = Account;
    Result.Seconds = seconds();
    return Result;
  }

private:
  double seconds() const {
    return std::chrono::duration<double>(Clock::now() - Started).count();
  }

  void checkLimits() const {
    if (const char *Why = reasonToStop(Options, seconds()))
      throw Stopped{Why};
  }

  /// For a search that is part of this one.
  SearchOptions remaining() const {
    checkLimits();
    SearchOptions Part = Options;
    if (Part.TimeoutSeconds > 0)
      Part.TimeoutSeconds = std::max(Part.TimeoutSeconds - seconds(), 1e-3);
    if (Options.OnProgress)
      Part.OnProgress = [this, Before = seconds()](Progress Now) {
        Now.Seconds += Before;
        Options.OnProgress(Now);
      };
    return Part;
  }

  void searchTo(const Problem &Question, unsigned Events) {
    SearchOptions Part = remaining();
    Part.Events = Events;
    SearchResult Found = search(Question, Part);
    if (Found.Found) {
      Holds = Found.Events - 1;
      Best = Found;
      return;
    }
    Holds = std::max(Holds, Found.Events);
    if (Found.Is == SearchResult::Unknown)
      throw Stopped{Found.Reason};
  }

  bool proves() {
    for (std::optional<std::string> Obstacle :
         {Claimed.Obstacle, obstacleIn(*Claimed.Source, proof::Side::Source),
          obstacleIn(*Claimed.Target, proof::Side::Target)})
      if (Obstacle) {
        Reason = *Obstacle;
        return false;
      }
    proof::Alphabet Letters = Claimed.Letters();
    StateSearch Guide(
        {[&](const std::string &Claim) { report(Claim); },
         [&](const StateSearch::DeadEnd &End) { follow(End, Letters); }});
    try {
      return accept(prove({Letters, *Claimed.Source, *Claimed.Target,
                           bool(Claimed.WithRacyRuns)},
                          Guide),
                    Letters);
    } catch (const proof::TooLarge &) {
      Reason = "the models are too large for a proof";
    } catch (const std::bad_alloc &) {
      throw Stopped{"out of memory"};
    } catch (const Refuted &) {
      return false;
    }
    return false;
  }

  void report(const std::string &Claim) const {
    checkLimits();
    if (Options.OnProgress)
      Options.OnProgress({0, 0, 0, seconds(), -1, Claim});
  }

  void follow(const StateSearch::DeadEnd &End, const proof::Alphabet &Letters) {
    LastDeadEnds[End.Axiom] = End;
    if (End.Axiom && confirmsOne(sketchesOf(End.Closed, Letters, Claimed.Map)))
      throw Refuted();
  }

  bool confirmsOne(const std::vector<Sketch> &All) {
    return llvm::any_of(All,
                        [&](const Sketch &Each) { return confirms(Each); });
  }

  bool confirms(const Sketch &Operations) {
    // The solver soon finds a run where there is one, but may take for ever to
    // show that a large shape has none.
    constexpr double Patience = 20;
    SearchOptions Part = remaining();
    if (Part.TimeoutSeconds == 0 || Part.TimeoutSeconds > Patience)
      Part.TimeoutSeconds = Patience;
    SearchResult Found = searchSketch(Asked, Operations, Part);
    if (!Found.Found)
      return false;
    Best = Found;
    Confirmed = Claimed.Map ? Sketch::of(*Best->Found->Compiled) : Operations;
    return true;
  }

  void shrink() {
    while (confirmsOne(Confirmed.smallerOnes(Claimed.Map))) {
    }
  }

  bool accept(const proof::Proof &Found, const proof::Alphabet &Letters) {
    if (!Found.Open.empty()) {
      const cat::Check *Axiom = Found.Open[0];
      Reason = "no proof of " + Axiom->Name + " (" + Axiom->Where.str() + ")";
      // An axiom has no walk of its own if a lemma that it needs has one.
      auto End =
          LastDeadEnds.find(LastDeadEnds.contains(Axiom) ? Axiom : nullptr);
      if (End != LastDeadEnds.end()) {
        Account.WalkDenies = End->second.Claim;
        Account.Walk =
            describeWalk(End->second.Closed, Letters, *Claimed.Language);
      }
      return false;
    }
    if (Found.ExcludesRaces) {
      searchTo(*Claimed.WithRacyRuns(), GuardEvents);
      if (Best)
        return true;
      Account.Assumed = {"a program with a run that has a race is itself racy"};
    }
    for (const cat::Check *Each : Found.Proved)
      Account.Axioms.push_back(Each->Name);
    Account.Lemmas = Found.Lemmas;
    Account.NotCovered = Claimed.NotCovered;
    return IsProved = true;
  }

  const Problem &Asked;
  const SearchOptions &Options;
  const Clock::time_point Started = Clock::now();
  Statement Claimed;
  /// No counterexample has this many events or fewer.
  unsigned Holds = 0;
  std::optional<SearchResult> Best;
  /// It points into Best.
  Sketch Confirmed;
  std::map<const cat::Check *, StateSearch::DeadEnd> LastDeadEnds;
  bool IsProved = false;
  std::string Reason;
  ProofAccount Account;
};
} // namespace

SearchResult tmlower::searchSketch(const Problem &Asked,
                                   const Sketch &Operations,
                                   SearchOptions Options) {
  SketchProblem One(Asked, Operations);
  Options.Events = One.size();
  return search(One, Options);
}

SearchResult tmlower::decide(const Problem &Asked,
                             const SearchOptions &Options) {
  return Options.EverySize ? Decision(Asked, Options).run()
                           : search(Asked, Options);
}
