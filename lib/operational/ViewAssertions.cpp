#include "operational/ViewAssertions.h"

#include "llvm/ADT/STLExtras.h"

using namespace tmlower;
using namespace tmlower::operational;
using litmus::View;

/// The values that the thread can read, each with what acquiring it gives.
static std::vector<Tms2State::Write>
visible(const ObservedState &Where, const Tms2State::Thread &T, int Location) {
  if (!Where.IsTransactional[Location])
    return {Where.Now.Writes[Location].begin() + T.View[Location],
            Where.Now.Writes[Location].end()};
  std::vector<Tms2State::Write> Values;
  for (const Tms2State::Snapshot &Each :
       llvm::drop_begin(Where.Now.Snapshots, T.TransactionView))
    Values.push_back({Each.Memory[Location], Each.Releases});
  return Values;
}

bool operational::holdsIn(const ObservedState &Where,
                          const isa::MicroOp &Observe,
                          const std::vector<Value> &Arguments) {
  if (!Arguments[0].isNumber() ||
      UnsignedInt(Arguments[0].Number) >= Where.Now.Threads.size())
    Where.Run.Source.fail(
        Observe.Offset,
        "a view assertion's first argument must be a thread's number");
  const Tms2State::Thread &T = Where.Now.Threads[Arguments[0].Number];
  auto LocationAt = [&](size_t Index) {
    int Location = Arguments[Index].Base;
    if (Location < 0)
      Where.Run.Source.fail(Observe.Offset,
                            "a view assertion needs a location here");
    return Location;
  };
  // With this view, the thread sees only the last write, which has that value.
  auto IsDefinite = [&](const ClientView &Seen, size_t Index) {
    const auto &Writes = Where.Now.Writes[LocationAt(Index)];
    return Seen[LocationAt(Index)] + 1 == Writes.size() &&
           Writes.back().Stored == Arguments[Index + 1];
  };
  auto Matches = [&](const Tms2State::Write &Each) {
    return Each.Stored == Arguments[2];
  };
  auto IsIn = [&](const std::map<int, Value> &Set) {
    return Set.contains(LocationAt(1)) && Set.at(LocationAt(1)) == Arguments[2];
  };
  switch (View(Observe.B.Constant.Number)) {
  case View::Definite:
    return Where.IsTransactional[LocationAt(1)]
               ? llvm::all_of(visible(Where, T, LocationAt(1)), Matches)
               : IsDefinite(T.View, 1);
  case View::Possible:
    return llvm::any_of(visible(Where, T, LocationAt(1)), Matches);
  case View::Conditional:
    return llvm::all_of(
        visible(Where, T, LocationAt(1)), [&](const Tms2State::Write &Each) {
          return !Matches(Each) ||
                 (!Each.Releases.empty() && IsDefinite(Each.Releases, 3));
        });
  case View::AfterCommit:
    return IsDefinite(Where.Now.viewAfterCommit(T), 1);
  case View::InWriteSet:
    return IsIn(T.Running.WriteSet);
  case View::InReadSet:
    return IsIn(T.Running.ReadSet);
  case View::WriteSetEmpty:
    return T.Running.WriteSet.empty();
  default:
    return View(Observe.B.Constant.Number) == View::Releasing
               ? T.Running.Releases
               : T.Running.Acquires;
  }
}
