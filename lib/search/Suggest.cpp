#include "search/Suggest.h"

#include "mapping/RowShape.h"

#include "llvm/ADT/ArrayRef.h"

#include <algorithm>

using namespace tmlower;

namespace {
/// Adds an instruction, removes one, or does both.
struct Edit {
  const Row *Of;
  size_t At;
  bool Removes;
  const Instruction *Adds;

  int cost() const {
    return (Adds ? int(Adds->Cost) : 0) -
           (Removes ? int(Of->Instructions[At]->Cost) : 0);
  }
  /// A compare-exchange goes one way or the other only after it has read.
  bool isSharedWithPartner() const {
    return rowInfo(Of->Id).Cas &&
           std::ranges::none_of(Of->Instructions.begin(),
                                Of->Instructions.begin() + At,
                                &Instruction::reads);
  }
  RowChange appliedTo(const Row &Old) const {
    Row New = Old;
    auto Place = New.Instructions.begin() + At;
    Place = New.Instructions.erase(Place, Place + Removes);
    if (Adds)
      New.Instructions.insert(Place, Adds);
    return {Old, rowInfo(Old.Id).isFailure() ? New.failing() : New};
  }
};
} // namespace

static std::vector<RowChange> changesOf(const Mapping &Map, const Edit &Made) {
  const Row &Own = *Made.Of;
  std::vector<RowChange> Changes{Made.appliedTo(Own)};
  if (!Made.isSharedWithPartner())
    return Changes;
  size_t Shared = Made.At + Made.Removes;
  for (auto [Same, Partner] : llvm::zip(Map.alternatives(Own.Id),
                                        Map.alternatives(partnerRow(Own.Id))))
    if (Same.Instructions == Own.Instructions &&
        std::ranges::equal(
            llvm::ArrayRef(Own.Instructions).take_front(Shared),
            llvm::ArrayRef(Partner.Instructions).take_front(Shared), {},
            &Instruction::Name, &Instruction::Name))
      Changes.push_back(Made.appliedTo(Partner));
  return Changes;
}

Mapping tmlower::withChanges(Mapping Map,
                             const std::vector<RowChange> &Changes) {
  for (const auto &[Old, New] : Changes) {
    checkRowShape(New);
    for (Row &Each : Map.Rows[unsigned(Old.Id)])
      if (Each.Instructions == Old.Instructions)
        Each = New;
  }
  return Map;
}

static bool holdsWith(const Mapping &Map, const std::vector<RowChange> &Changes,
                      const MappingTest &Holds) {
  try {
    return Holds(withChanges(Map, Changes));
  } catch (const InputError &) {
    // A malformed or vacuous mapping mends nothing.
    return false;
  }
}

/// Where there is no stronger store, a swap may stand for one.
static bool canReplace(const Architecture &Target, const Instruction &New,
                       const Instruction &Old) {
  if (New.Tags.has(Tag::NoReturn) || New.actsAs(Old) || New.Cost < Old.Cost ||
      bool(New.Failing) != bool(Old.Failing))
    return false;
  return New.What == Old.What ||
         (New.What == Instruction::Swap && Old.What == Instruction::Store &&
          std::ranges::count(Target.Instructions, Instruction::Store,
                             &Instruction::What) == 1);
}

static void addEdits(const Architecture &Target, const Row &Old,
                     const Instruction &New, std::vector<Edit> &Edits) {
  for (size_t At = 0; At <= Old.Instructions.size(); ++At) {
    if (New.What == Instruction::Fence || New.What == Instruction::Branch)
      Edits.push_back({&Old, At, false, &New});
    // What a compare-and-swap does on failure follows from its success.
    if (At < Old.Instructions.size() &&
        (Old.Instructions[At] ==
         Target.instructionNamed(Old.Instructions[At]->Name)) &&
        canReplace(Target, New, *Old.Instructions[At]))
      Edits.push_back({&Old, At, true, &New});
  }
}

static bool isFirstOfItsEffect(const Architecture &Target,
                               const Instruction &Own) {
  return &Own == &*llvm::find_if(Target.Instructions, [&](auto &Each) {
    return Each.actsAs(Own) && bool(Each.Failing) == bool(Own.Failing);
  });
}

std::vector<RowChange> tmlower::cheapestRepair(const Mapping &Map,
                                               const std::vector<Row> &Suspects,
                                               const MappingTest &Holds) {
  std::vector<Row> Rows = Suspects;
  for (const Row &Each : Suspects)
    if (rowInfo(Each.Id).isFailure())
      llvm::append_range(Rows, Map.alternatives(partnerRow(Each.Id)));
  std::vector<Edit> Edits;
  const Architecture &Target = *Map.Target;
  for (const Row &Old : Rows) {
    addEdits(Target, Old, *branchInstruction(), Edits);
    for (const Instruction &New : Target.Instructions)
      if (isFirstOfItsEffect(Target, New))
        addEdits(Target, Old, New, Edits);
  }
  // Plain accesses are the commonest, so any other change is cheaper.
  std::ranges::sort(Edits, {}, [](const Edit &Each) {
    return std::pair(Each.Of->Id == RowId::LoadPlain ||
                         Each.Of->Id == RowId::StorePlain,
                     Each.cost());
  });
  for (const Edit &Each : Edits)
    if (std::vector<RowChange> Changes = changesOf(Map, Each);
        holdsWith(Map, Changes, Holds))
      return Changes;
  return {};
}

std::vector<RowChange> tmlower::needlessFences(const Mapping &Map,
                                               const std::vector<RowId> &Within,
                                               const MappingTest &Holds) {
  std::vector<RowChange> Found;
  for (RowId Id : Within)
    for (const Row &Old : Map.alternatives(Id))
      for (size_t At = 0; At < Old.Instructions.size(); ++At) {
        Edit Removal{&Old, At, true, nullptr};
        if (Old.Instructions[At]->What != Instruction::Fence)
          continue;
        std::vector<RowChange> Changes = changesOf(Map, Removal);
        bool WasTried = Changes.size() > 1 && rowInfo(Id).isFailure();
        if (!WasTried && holdsWith(Map, Changes, Holds))
          llvm::append_range(Found, Changes);
      }
  return Found;
}
