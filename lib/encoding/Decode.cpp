#include "encoding/Decode.h"

#include "execution/Canonical.h"

using namespace tmlower;

static bool isIdleFence(const Execution &X, unsigned At) {
  if (X.Language->isSource() || !X.Events[At].is(Tag::Fence))
    return false;
  bool Before = false, After = false;
  for (unsigned I = 0; I < X.size(); ++I)
    if (X.Events[I].Thread == X.Events[At].Thread &&
        !X.Events[I].is(Tag::Fence))
      (I < At ? Before : After) = true;
  return !Before || !After;
}

Execution tmlower::decode(const SymbolicExecution &X,
                          const Architecture *Language, smt::Solver &Values) {
  auto Holds = [&](Base Which, unsigned From, unsigned To) {
    return Values.value(X[Which](From, To));
  };
  auto FirstRelated = [&](Base Which, unsigned To) {
    for (unsigned From = 0; From <= To; ++From)
      if (Holds(Which, From, To))
        return int(From);
    return Event::None;
  };
  Execution Result;
  Result.Language = Language;
  for (unsigned I = 0; I < X.size(); ++I) {
    Event &E = Result.Events.emplace_back();
    for (unsigned T = 0; T < NumTags; ++T)
      if (Values.value(X.Slots[I].Tags[T]))
        E.Tags.add(Tag(T));
    E.TransactionFails = E.Tags.has(Tag::Failed);
    E.Tags.remove(Tag::Failed);
    E.Tags.remove(Tag::Committed);
    E.Thread = E.is(Tag::Initial) ? Event::None : FirstRelated(Base::Int, I);
    E.Location = FirstRelated(Base::Loc, I);
    E.Transaction =
        FirstRelated(E.TransactionFails ? Base::Ftxn : Base::Stxn, I);
  }
  Result.resetRelations();
  constexpr Base Sources[] = {Base::Rf,   Base::Co,   Base::Rmw,
                              Base::Addr, Base::Data, Base::Ctrl};
  for (size_t Which = 0; Which < std::size(Sources); ++Which)
    X[Sources[Which]].possible().forEachPair([&](unsigned From, unsigned To) {
      if (Holds(Sources[Which], From, To))
        (Result.*StoredRelations[Which]).add(From, To);
    });

  for (unsigned Read = 0; Read < X.size(); ++Read) {
    int Latest = -1;
    for (unsigned Write = 0; Write < X.size(); ++Write)
      if (Result.Events[Write].is(Tag::Write) &&
          Holds(Base::Loc, Read, Write) && !Holds(Base::Fr, Read, Write) &&
          (Latest < 0 || Result.Co.has(Latest, Write)))
        Latest = int(Write);
    if (Result.Events[Read].is(Tag::Read))
      Result.Rf.add(Latest, Read);
  }
  for (unsigned I = 0; I < X.size(); ++I)
    if (isIdleFence(Result, I))
      Result.Events[I].Thread = Event::None;
  // This also drops the empty slots, which are in no thread.
  return canonicalForm(Result);
}
