// Reads the operands of one Power instruction.
#pragma once

#include "arch/Assembly.h"
#include "isa/Assembler.h"

namespace tmlower::power {

using isa::Fn, isa::IntType, isa::MicroOp, isa::Operand;
using isa::S32, isa::S64, isa::U128, isa::U32, isa::U64, isa::U8;
using llvm::StringRef;

/// "r0" to "r31", or a symbolic one such as "%count"; empty if it is none.
std::string registerName(StringRef Text);

/// The bits of one field of the condition register.
enum ConditionBit { Less, Greater, Equal, Summary };

class Operands {
public:
  explicit Operands(isa::Assembler &A) : A(A) {}

  /// Only the disassembler may give a register as a bare number.
  std::string nameOf(StringRef Text) const;
  Operand get(size_t Index) { return A.get(nameOf(A.text(Index))); }
  /// Where r0 means zero.
  Operand getOrZero(size_t Index);
  /// The first operand, and the first condition field after a '.'.
  void setResult(Operand To);
  Int immediate(size_t Index) const { return A.number(A.text(Index)); }
  unsigned immediateUpTo(size_t Index, unsigned Most) const {
    return A.numberUpTo(A.text(Index), Most);
  }

  /// "cr3" or "3".
  unsigned field(size_t Index) const;
  int conditionBit(unsigned Number) {
    return A.registerNamed(".cr" + std::to_string(Number));
  }
  Operand condition(unsigned Number) {
    return Operand::in(conditionBit(Number));
  }
  void compare(unsigned Field, IntType Type, Operand Left, Operand Right);
  void setField(unsigned Field, Operand Lt, Operand Gt, Operand Eq);

  isa::Assembler &A;
};

// Each is false if the mnemonic is none of its own.
bool translateArithmetic(Operands &O, StringRef Name);
bool translateAccess(Operands &O, StringRef Name);
bool translateControl(Operands &O, StringRef Name);

/// Whether it is a load or a store whose address is "d(rA)".
bool hasDisplacement(StringRef Name);
std::string asInlineAssembly(const isa::Statement &S, InlineNames &Names);

} // namespace tmlower::power
