#include "search/Suggest.h"

#include "mapping/RowShape.h"

#include <algorithm>

using namespace tmlower;

static int costOf(const Row &Code) {
  int Sum = 0;
  for (const Instruction *Each : Code.Instructions)
    Sum += int(Each->Cost);
  return Sum;
}

static bool holdsWith(Mapping Map, const RowChange &Change,
                      const MappingTest &Holds) {
  for (Row &Each : Map.Rows[unsigned(Change.Old.Id)])
    if (Each.Instructions == Change.Old.Instructions)
      Each = Change.New;
  try {
    checkRowShape(Change.New);
    return Holds(Map);
  } catch (const InputError &) {
    // A malformed or vacuous mapping mends nothing.
    return false;
  }
}

/// Where there is no stronger store, a swap may stand for one.
static bool canReplace(const Architecture &Target, const Instruction &New,
                       const Instruction &Old) {
  if (New.Tags.has(Tag::NoReturn) || New.actsAs(Old) || New.Cost < Old.Cost)
    return false;
  return New.What == Old.What ||
         (New.What == Instruction::Swap && Old.What == Instruction::Store &&
          std::ranges::count(Target.Instructions, Instruction::Store,
                             &Instruction::What) == 1);
}

static void addChanges(const Architecture &Target, const Row &Old,
                       const Instruction &New,
                       std::vector<RowChange> &Changes) {
  for (size_t At = 0; At <= Old.Instructions.size(); ++At) {
    if (New.What == Instruction::Fence || New.What == Instruction::Branch) {
      auto &Code = Changes.emplace_back(RowChange{Old, Old}).New.Instructions;
      Code.insert(Code.begin() + At, &New);
    }
    if (At == Old.Instructions.size())
      break;
    if (canReplace(Target, New, *Old.Instructions[At]))
      Changes.emplace_back(RowChange{Old, Old}).New.Instructions[At] = &New;
  }
}

std::optional<RowChange>
tmlower::cheapestRepair(const Mapping &Map, const std::vector<Row> &Suspects,
                        const MappingTest &Holds) {
  std::vector<RowChange> Changes;
  const Architecture &Target = *Map.Target;
  for (const Row &Old : Suspects) {
    addChanges(Target, Old, *branchInstruction(), Changes);
    for (const Instruction &New : Target.Instructions)
      if (&New == Target.instruction(New.What, New.Tags, New.WriteTags))
        addChanges(Target, Old, New, Changes);
  }
  // Plain accesses are the commonest, so any other change is cheaper.
  std::ranges::sort(Changes, {}, [](const RowChange &Each) {
    return std::pair(Each.Old.Id == RowId::LoadPlain ||
                         Each.Old.Id == RowId::StorePlain,
                     costOf(Each.New) - costOf(Each.Old));
  });
  for (const RowChange &Each : Changes)
    if (holdsWith(Map, Each, Holds))
      return Each;
  return std::nullopt;
}

std::vector<RowChange> tmlower::needlessFences(const Mapping &Map,
                                               const std::vector<RowId> &Within,
                                               const MappingTest &Holds) {
  std::vector<RowChange> Found;
  for (RowId Id : Within)
    for (const Row &Old : Map.alternatives(Id))
      for (size_t At = 0; At < Old.Instructions.size(); ++At) {
        RowChange Change{Old, Old};
        Change.New.Instructions.erase(Change.New.Instructions.begin() + At);
        if (Old.Instructions[At]->What == Instruction::Fence &&
            holdsWith(Map, Change, Holds))
          Found.push_back(Change);
      }
  return Found;
}
