#include "confirm/Outcome.h"

#include <algorithm>

using namespace tmlower;

namespace {
class Enumerator {
public:
  Enumerator(cat::Evaluator &Model, const Execution &Wanted)
      : Model(Model), Wanted(Wanted), Differs(Wanted.size()) {}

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
    chooseCo(0);
  }

  void chooseCo(unsigned Location) {
    if (Location == Run.LocationNames.size())
      return chooseRf(0, true);
    std::vector<unsigned> Writes;
    for (unsigned I = 0; I < Run.size(); ++I)
      if (Run.Events[I].is(Tag::Write) &&
          Run.Events[I].Location == int(Location))
        Writes.insert(
            Run.Events[I].is(Tag::Initial) ? Writes.begin() : Writes.end(), I);
    do {
      for (size_t J = 0; J < Writes.size(); ++J)
        for (size_t I = 0; I < J; ++I) {
          Run.Co.add(Writes[I], Writes[J]);
          Run.Co.remove(Writes[J], Writes[I]);
        }
      chooseCo(Location + 1);
    } while (Writes.size() > 2 &&
             std::next_permutation(Writes.begin() + 1, Writes.end()));
  }

  void chooseRf(unsigned Next, bool SameSoFar) {
    if (Racy)
      return;
    if (Next == Run.size())
      return judgeRun(SameSoFar);
    const Event &Read = Run.Events[Next];
    if (!Read.is(Tag::Read))
      return chooseRf(Next + 1, SameSoFar);
    for (unsigned I = 0; I < Run.size(); ++I) {
      const Event &Write = Run.Events[I];
      bool Same = Write.Value == Read.Value;
      if (!Write.is(Tag::Write) || Write.Location != Read.Location ||
          (testsValue(Kept[Next]) && Same == Differs[Kept[Next]]))
        continue;
      Run.Rf.add(I, Next);
      chooseRf(Next + 1, SameSoFar && (Same || Read.is(Tag::NoReturn)));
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
  /// The reads that see another value. A guard then ends its thread, and a
  /// compare-exchange fails.
  std::vector<bool> Differs;
  std::vector<unsigned> Kept;
  Execution Run;
  bool Reached = false, Racy = false;
};
} // namespace

OutcomeVerdict tmlower::judgeOutcome(cat::Evaluator &Model,
                                     const Execution &X) {
  return Enumerator(Model, X).judge();
}
