#include "passes/target/EmittedMapping.h"

#include "llvm/TargetParser/Triple.h"

using namespace tmlower;

static void requireEmittable(const Mapping &Map) {
  auto Refuse = [](const Row &Code, const std::string &Cause) {
    throw InputError(Code.Where, "row '" + rowName(Code.Id) +
                                     "' cannot be emitted: " + Cause);
  };
  Map.requireLock("the plugin");
  if (!Map.row(RowId::Begin).holds(Instruction::Begin))
    Refuse(Map.row(RowId::Begin), "it begins no transaction");
  const Row &Acquire = Map.row(RowId::LockAcquire),
            &Release = Map.row(RowId::LockRelease);
  if (!Acquire.holds(Instruction::Swap) &&
      !Acquire.holds(Instruction::StoreExclusive))
    Refuse(
        Acquire,
        "it has no read-modify-write, so two threads could both take the lock");
  for (const Row *Code : {&Acquire, &Release, &Map.row(RowId::Subscribe)})
    for (const Instruction *Each : Code->Instructions)
      if (Each != branchInstruction() &&
          (Each != Map.Target->instruction(Each->What, Each->Tags,
                                           Each->WriteTags) ||
           (Each->What == Instruction::Load && Each->Tags.has(Tag::NoReturn))))
        Refuse(*Code, "the plugin has no '" + Each->Name + "' for a lock");
  const Instruction *Untested = nullptr;
  for (const Instruction *Each : Acquire.Instructions) {
    if (Untested && Each->What == Instruction::StoreExclusive)
      break;
    if (Each->What == Instruction::LoadExclusive ||
        Each->What == Instruction::StoreExclusive)
      Untested = Each;
    if (Each->What == Instruction::Branch)
      Untested = nullptr;
  }
  if (Untested)
    Refuse(Acquire, "no 'ctrl' tests the result of '" +
                        std::string(Untested->Name) + "'");
  if (Release.holds(Instruction::StoreExclusive) ||
      Release.holds(Instruction::Branch))
    Refuse(Release, "it might not store");
}

std::optional<Mapping> tmlower::mappingToEmit(const llvm::Triple &For,
                                              const std::string &File) {
  const Architecture *Own = architectureOf(For);
  if (File.empty())
    return Own && Own->has(Instruction::Begin)
               ? std::optional(shippedMapping(Own))
               : std::nullopt;
  Mapping Map = loadMapping(File);
  if (Map.Target != Own)
    throw InputError(Map.TargetModel.Where,
                     std::string("this mapping is for ") + Map.Target->Name +
                         ", but the target is " + For.str());
  requireEmittable(Map);
  return Map;
}
