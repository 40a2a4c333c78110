#include "search/Suggest.h"

#include "mapping/RowShape.h"

#include <algorithm>

using namespace tmlower;

/// A rough order of cost, the same for every processor.
static int costOf(const Instruction &I) {
  if (I.What == Instruction::Fence)
    return I.Tags.has(Tag::ISync) || I.Tags.has(Tag::Isb) ? 2
           : I.Tags.has(Tag::Sync) || I.Tags.has(Tag::DmbFull) ||
                   I.Tags.has(Tag::MFence)
               ? 6
               : 4;
  return 1 + (I.What == Instruction::Swap ? 3 : 0) + 2 * I.Tags.has(Tag::A) +
         I.Tags.has(Tag::AcquirePC) + 2 * I.WriteTags.has(Tag::StoreRelease);
}

static int costOf(const Row &Code) {
  int Sum = 0;
  for (const Instruction *Each : Code.Instructions)
    Sum += costOf(*Each);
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

static void addChanges(const Row &Old, const Instruction &New,
                       std::vector<RowChange> &Changes) {
  for (size_t At = 0; At <= Old.Instructions.size(); ++At) {
    if (New.What == Instruction::Fence || New.What == Instruction::Branch) {
      auto &Code = Changes.emplace_back(RowChange{Old, Old}).New.Instructions;
      Code.insert(Code.begin() + At, &New);
    }
    if (At == Old.Instructions.size())
      break;
    const Instruction &Replaced = *Old.Instructions[At];
    if (!New.Tags.has(Tag::NoReturn) && &New != &Replaced &&
        costOf(New) >= costOf(Replaced) &&
        (New.What == Replaced.What ||
         (New.Name == "xchg" && Replaced.What == Instruction::Store)))
      Changes.emplace_back(RowChange{Old, Old}).New.Instructions[At] = &New;
  }
}

std::optional<RowChange>
tmlower::cheapestRepair(const Mapping &Map, const std::vector<Row> &Suspects,
                        const MappingTest &Holds) {
  std::vector<RowChange> Changes;
  for (const Row &Old : Suspects)
    for (const Instruction *New : allInstructions())
      if (!New->target() || New->target() == Map.Target)
        addChanges(Old, *New, Changes);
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
