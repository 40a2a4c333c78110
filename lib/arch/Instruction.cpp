#include "arch/Instruction.h"

#include "llvm/ADT/STLExtras.h"

using namespace tmlower;

bool Instruction::covers(const Instruction *Other) const {
  return llvm::is_contained(Covers, Other);
}

const Instruction *tmlower::branchInstruction() {
  static const Instruction Ctrl{"ctrl", Instruction::Branch};
  return &Ctrl;
}
