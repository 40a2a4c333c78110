#include "unbounded/Repair.h"

#include "llvm/ADT/STLExtras.h"

using namespace tmlower;

/// \p Changed has the alternatives of \p Map, in the same order.
static Program recompiled(Program P, const Mapping &Map,
                          const Mapping &Changed) {
  for (std::vector<Operation> &Thread : P.Threads)
    for (Operation &Op : Thread) {
      const std::vector<Row> &Old = Map.alternatives(Op.Code.Id);
      auto Own =
          std::ranges::find(Old, Op.Code.Instructions, &Row::Instructions);
      Op.Code = Changed.alternatives(Op.Code.Id).at(Own - Old.begin());
      Op.Accesses = accessesOf(Op.Code);
    }
  return P;
}

/// Each row that differs, once, however often it was changed.
static std::vector<RowChange> differences(const Mapping &From,
                                          const Mapping &To) {
  std::vector<RowChange> All;
  for (auto [OldRows, NewRows] : llvm::zip(From.Rows, To.Rows))
    for (auto [Old, New] : llvm::zip(OldRows, NewRows))
      if (Old.Instructions != New.Instructions)
        All.push_back({Old, New});
  return All;
}

namespace {
class Repairer {
public:
  Repairer(const Mapping &Map, const RepairChecks &Checks)
      : Map(Map), Checks(Checks), Now(Map) {}

  std::vector<RowChange> repair(const Program &Failing) {
    constexpr unsigned MaxSteps = 64;
    Seen = {Failing};
    std::vector<RowChange> Single =
        cheapestRepair(Map, rowsUsedBy(Failing), [&](const Mapping &Changed) {
          return isProgress(Changed) && Last.Is == SearchResult::Proved;
        });
    if (!Single.empty())
      return Single;
    while (Seen.size() <= MaxSteps && mendLatest()) {
      if (Last.Is == SearchResult::Proved)
        return neededChanges();
      Seen.push_back(recompiled(*Last.Found->Compiled, Now, Map));
    }
    return {};
  }

private:
  /// A later change may have made an earlier one needless. The two rows of a
  /// compare-exchange cannot be changed back alone.
  std::vector<RowChange> neededChanges() {
    for (const auto &[Old, New] : differences(Map, Now))
      if (Mapping Fewer = withChanges(Now, {{New, Old}});
          !rowInfo(Old.Id).Cas && isProgress(Fewer) &&
          Last.Is == SearchResult::Proved)
        Now = Fewer;
    return differences(Map, Now);
  }

  /// It mends each counterexample so far, and has a verdict of its own.
  bool isProgress(const Mapping &Changed) {
    for (const Program &Each : llvm::reverse(Seen))
      if (Checks.Fails(Changed, Sketch::of(recompiled(Each, Map, Changed))))
        return false;
    Last = Checks.Decide(Changed);
    return Last.Is != SearchResult::Unknown;
  }

  bool mendIn(const Mapping &From, const std::vector<Row> &Suspects) {
    std::vector<RowChange> Step = cheapestRepair(
        From, Suspects, std::bind_front(&Repairer::isProgress, this));
    if (!Step.empty())
      Now = withChanges(From, Step);
    return !Step.empty();
  }

  /// A change that fell short is replaced, before any other is added to it.
  bool mendLatest() {
    std::vector<Row> Used = rowsUsedBy(recompiled(Seen.back(), Map, Now));
    for (const auto &[Old, New] : differences(Map, Now))
      if (llvm::any_of(Used,
                       [&](const Row &Each) {
                         return Each.Id == New.Id &&
                                Each.Instructions == New.Instructions;
                       }) &&
          mendIn(withChanges(Now, {{New, Old}}), {Old}))
        return true;
    // These are the commonest, and a change to one often only hides the fault.
    std::vector<Row> Rare = Used;
    std::erase_if(Rare, [](const Row &Each) {
      return Each.Id == RowId::LoadRelaxed || Each.Id == RowId::StoreRelaxed ||
             Each.Id == RowId::LoadPlain || Each.Id == RowId::StorePlain;
    });
    return mendIn(Now, Rare) || mendIn(Now, Used);
  }

  const Mapping &Map;
  const RepairChecks &Checks;
  Mapping Now;
  /// The counterexamples so far, as Map compiles them.
  std::vector<Program> Seen;
  SearchResult Last = {};
};
} // namespace

std::vector<RowChange> tmlower::provedRepair(const Mapping &Map,
                                             const Program &Failing,
                                             const RepairChecks &Checks) {
  return Repairer(Map, Checks).repair(Failing);
}
