// Reads the operands of one RISC-V instruction.
#pragma once

#include "arch/Assembly.h"
#include "isa/Assembler.h"

namespace tmlower::riscv {

using isa::Fn, isa::IntType, isa::MicroOp, isa::Operand;
using isa::S32, isa::S64, isa::U32, isa::U64;
using llvm::StringRef;

/// "x0" to "x31", or a symbolic one such as "%count"; empty if it is none.
std::string registerName(StringRef Text);

class Operands {
public:
  explicit Operands(isa::Assembler &A) : A(A) {}

  std::string nameOf(StringRef Text) const;
  Operand valueOf(StringRef Text);
  Operand get(size_t Index) { return valueOf(A.text(Index)); }
  void set(StringRef Register, Operand To);
  /// The first operand is the destination.
  void setResult(Operand To) { set(A.text(0), To); }
  /// Signed, of twelve bits.
  Int immediate(StringRef Text) const;
  /// "offset(base)", where an atomic instruction has no offset but zero.
  Operand address(size_t Index, bool HasOffset);

  isa::Assembler &A;
};

// Each is false if the mnemonic is none of its own.
bool translateArithmetic(Operands &O, StringRef Name);
bool translateAccess(Operands &O, StringRef Name);
bool translateControl(Operands &O, StringRef Name);

/// Of the file's instruction with this name.
const Instruction &described(const std::string &Name);

std::string asInlineAssembly(const isa::Statement &S, InlineNames &Names);

} // namespace tmlower::riscv
