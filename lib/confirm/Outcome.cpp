#include "confirm/Outcome.h"

#include <algorithm>

using namespace tmlower;

namespace {
class Enumerator {
public:
  Enumerator(cat::Evaluator &Model, const Execution &Wanted,
             const Heartbeat &Tick)
      : Model(Model), Wanted(Wanted), Tick(Tick), Differs(Wanted.size()) {}

  OutcomeVerdict judge() {
    choosePath(0);
    return Racy      ? OutcomeVerdict::Racy
           : Reached ? OutcomeVerdict::Allowed
                     : OutcomeVerdict::Forbidden;
  }

private:
  bool mayFail(unsigned Index) const {
    return Wanted.Events[Index].Compares && Wanted.Rmw.hasSuccessor(Index);
  }
  bool testsValue(unsigned Index) const {
    return Wanted.Events[Index].Guards || mayFail(Index);
  }

  bool isSkipped(unsigned Index) const {
    for (unsigned Read = 0; Read < Index; ++Read)
      if (Differs[Read] &&
          Wanted.Events[Read].Thread == Wanted.Events[Index].Thread &&
          (Wanted.Rmw.has(Read, Index) ? mayFail(Read)
                                       : Wanted.Events[Read].Guards))
        return true;
    return false;
  }

  void choosePath(unsigned Next) {
    if (Next == Wanted.size())
      return runPath();
    choosePath(Next + 1);
    if (testsValue(Next) && !isSkipped(Next)) {
      Differs[Next] = true;
      choosePath(Next + 1);
      Differs[Next] = false;
    }
  }

  void runPath() {
    Tick();
    Kept.clear();
    for (unsigned I = 0; I < Wanted.size(); ++I)
      if (!isSkipped(I))
        Kept.push_back(I);
    Run = Wanted.restrictedTo(Kept);
    for (unsigned I = 0; I < Run.size(); ++I)
      if (Event &Each = Run.Events[I]; Each.Compares && Differs[Kept[I]])
        Each.Tags = Each.Tags.without({Each.Compares->Success}) |
                    TagSet{Each.Compares->Failure};
    Run.Rf.reset(Run.size());
    Run.Co.reset(Run.size());
    Model.judge(Run);
    chooseLocation(0, true);
  }

  /// One location at a time, so that a hopeless choice shows early.
  void chooseLocation(int Location, bool SameSoFar) {
    if (Location == int(Run.LocationNames.size()))
      return judgeRun(SameSoFar);
    std::vector<unsigned> Writes;
    for (unsigned I = 0; I < Run.size(); ++I)
      if (Run.Events[I].is(Tag::Write) && Run.Events[I].Location == Location)
        Writes.push_back(I);
    chooseCo(Location, Writes, SameSoFar);
  }

  /// Puts each of the \p Unplaced writes in turn before the others.
  void chooseCo(int Location, const std::vector<unsigned> &Unplaced,
                bool SameSoFar) {
    if (Unplaced.size() < 2)
      return chooseRf(Location, 0, SameSoFar);
    for (unsigned First : Unplaced) {
      std::vector<unsigned> Later = Unplaced;
      std::erase(Later, First);
      if (std::ranges::any_of(Later, [&](unsigned Each) {
            return Run.Events[Each].is(Tag::Initial);
          }))
        continue;
      for (unsigned Each : Later)
        Run.Co.add(First, Each);
      if (isWorthGoingOn())
        chooseCo(Location, Later, SameSoFar);
      for (unsigned Each : Later)
        Run.Co.remove(First, Each);
    }
  }

  bool isWorthGoingOn() {
    Tick();
    return !Racy && !Model.rulesOut(SIZE_MAX);
  }

  void chooseRf(int Location, unsigned Next, bool SameSoFar) {
    if (Next == Run.size())
      return chooseLocation(Location + 1, SameSoFar);
    const Event &Read = Run.Events[Next];
    if (!Read.is(Tag::Read) || Read.Location != Location)
      return chooseRf(Location, Next + 1, SameSoFar);
    for (unsigned I = 0; I < Run.size(); ++I) {
      const Event &Write = Run.Events[I];
      bool Same = Write.Value == Read.Value;
      if (!Write.is(Tag::Write) || Write.Location != Read.Location ||
          (testsValue(Kept[Next]) && Same == Differs[Kept[Next]]))
        continue;
      Run.Rf.add(I, Next);
      if (isWorthGoingOn())
        chooseRf(Location, Next + 1,
                 SameSoFar && (Same || Read.is(Tag::NoReturn)));
      Run.Rf.remove(I, Next);
    }
  }

  void judgeRun(bool Same) {
    for (size_t L = 0; Same && L < Run.LocationNames.size(); ++L)
      Same = Run.finalValue(L) == Wanted.finalValue(L);
    cat::Judgement Verdict = Model.rejudge();
    Reached |= Verdict.Consistent && Same;
    Racy |= !Verdict.Undefined.empty();
  }

  cat::Evaluator &Model;
  const Execution &Wanted;
  const Heartbeat &Tick;
  /// The reads that see another value. A guard then ends its thread, and a
  /// compare-exchange fails.
  std::vector<bool> Differs;
  std::vector<unsigned> Kept;
  Execution Run;
  bool Reached = false, Racy = false;
};
} // namespace

OutcomeVerdict tmlower::judgeOutcome(cat::Evaluator &Model, const Execution &X,
                                     const Heartbeat &Tick) {
  return Enumerator(Model, X, Tick).judge();
}
