#include "arch/Instruction.h"

#include "arch/Architecture.h"

using namespace tmlower;

const Architecture *Instruction::target() const {
  for (const Architecture *Owner : allArchitectures())
    for (const Instruction &Each : Owner->Instructions)
      if (&Each == this)
        return Owner;
  return nullptr;
}

std::vector<const Instruction *> tmlower::allInstructions() {
  static constexpr Instruction Ctrl{"ctrl", Instruction::Branch};
  std::vector<const Instruction *> All{&Ctrl};
  for (const Architecture *Owner : allArchitectures())
    for (const Instruction &Each : Owner->Instructions)
      All.push_back(&Each);
  return All;
}

const Instruction *tmlower::findInstruction(std::string_view Name) {
  for (const Instruction *Each : allInstructions())
    if (Each->Name == Name)
      return Each;
  return nullptr;
}
