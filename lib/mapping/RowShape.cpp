#include "mapping/RowShape.h"

#include <algorithm>

using namespace tmlower;

[[noreturn]] static void fail(const Row &Checked, const std::string &Cause) {
  throw InputError(Checked.Where, "row '" + rowName(Checked.Id) + "' " + Cause);
}

static void checkOrder(const Row &Checked) {
  const Instruction *LastAccess = nullptr;
  bool HasValue = false, HasWritten = false;
  for (const Instruction *Each : Checked.Instructions) {
    std::string Name = "'" + std::string(Each->Name) + "'";
    if ((Each->What == Instruction::Begin && Checked.Id != RowId::Begin) ||
        (Each->What == Instruction::Commit && Checked.Id != RowId::Commit))
      fail(Checked, "cannot hold " + Name);
    if (Each->What == Instruction::Branch && !HasValue)
      fail(Checked, "has a 'ctrl' with no loaded value to branch on");
    if (!Each->reads() && !Each->writes())
      continue;
    if (HasWritten)
      fail(Checked, "has " + Name + " after its store, which must come last");
    if (Each->What == Instruction::StoreExclusive &&
        (!LastAccess || LastAccess->What != Instruction::LoadExclusive))
      fail(Checked, "admits no execution: " + Name +
                        " never succeeds without an exclusive load before it");
    LastAccess = Each;
    HasWritten = Each->writes();
    if (Each->reads())
      HasValue = !Each->Tags.has(Tag::NoReturn);
  }
}

void tmlower::checkRowShape(const Row &Checked) {
  checkOrder(Checked);
  auto Count = [&](auto Matches) {
    return std::ranges::count_if(Checked.Instructions, Matches);
  };
  auto CountKind = [&](Instruction::Kind What) {
    return Count([&](const Instruction *Each) { return Each->What == What; });
  };
  bool Reads = Count(&Instruction::reads), Writes = Count(&Instruction::writes);
  bool WritesPlainly = CountKind(Instruction::Store);
  bool DropsValue = Count(
      [](const Instruction *Each) { return Each->Tags.has(Tag::NoReturn); });
  Section In = rowInfo(Checked.Id).In;

  if ((In == Section::Load || In == Section::Rmw) && !Reads)
    fail(Checked, "has no instruction that loads");
  if ((In == Section::Store || In == Section::Rmw) && !Writes)
    fail(Checked, "has no instruction that stores");
  if (In == Section::Load && WritesPlainly)
    fail(Checked, "may store only as part of a read-modify-write");
  if (((In == Section::Load && !rowInfo(Checked.Id).Cas) ||
       Checked.Id == RowId::LockAcquire) &&
      DropsValue)
    fail(Checked, "drops the value that it must load");
  if (In == Section::Transaction && (Reads || Writes))
    fail(Checked, "cannot access memory");
  if (CountKind(Instruction::Begin) + CountKind(Instruction::Commit) > 1)
    fail(Checked, "begins or commits more than once");
  if (Checked.Id == RowId::Subscribe && Writes)
    fail(Checked, "cannot store: it only looks at the lock");
  if (Checked.Id == RowId::LockRelease && !Writes)
    fail(Checked, "never frees the lock, which then admits no execution with "
                  "a second critical section");
}
