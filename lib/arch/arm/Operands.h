// Reads the operands of one AArch64 instruction.
#pragma once

#include "arch/Assembly.h"
#include "isa/Assembler.h"

namespace tmlower::arm {

using isa::Fn, isa::IntType, isa::MicroOp, isa::Operand;
using isa::S32, isa::S64, isa::U128, isa::U32, isa::U64, isa::U8;
using llvm::StringRef;

struct Register {
  /// "X0" to "X30", "SP", "XZR", or a symbolic one such as "%count".
  std::string Name;
  IntType Type;

  static std::optional<Register> parse(StringRef Text);
  bool isZero() const { return Name == "XZR"; }
};

class Operands {
public:
  explicit Operands(isa::Assembler &A) : A(A) {}

  Register registerAt(size_t Index) const { return parse(A.text(Index)); }
  IntType type(size_t Index) const { return registerAt(Index).Type; }
  /// All 64 bits of the register, which must be named as a \p Type.
  Operand get(size_t Index, IntType Type);
  Operand get(size_t Index) { return get(Index, type(Index)); }
  void set(size_t Index, Operand To);

  bool isImmediate(size_t Index) const;
  Int immediate(size_t Index) const { return A.number(digits(A.text(Index))); }
  unsigned immediateUpTo(size_t Index, unsigned Most) const {
    return A.numberUpTo(digits(A.text(Index)), Most);
  }
  /// A register or an immediate, with the shift or extension that may follow
  /// it as the last operand.
  Operand flexible(size_t Index, IntType Type);
  /// \p Kind is "lsl", "lsr", "asr" or "ror".
  Operand shift(StringRef Kind, Operand Of, Operand Count, IntType Type);

  /// The memory operand, and a post-index after it.
  struct Address {
    Operand At;
    bool IsPreIndexed = false;
    /// The base register, if it gets a new value after the access.
    int Base = -1;
    Operand NewBase = {};
  };
  Address address(size_t Index);
  void writeBack(const Address &Used);

  /// Nothing if \p Code is no condition.
  std::optional<Operand> condition(StringRef Code);
  Operand conditionAt(size_t Index);
  void setFlags(Operand N, Operand Z, Operand C, Operand V);

  isa::Assembler &A;

private:
  static StringRef digits(StringRef Text) { return Text.ltrim("# "); }
  Register parse(StringRef Text) const;
  Operand valueOf(const Register &Of);
  Operand modified(StringRef Text, StringRef Modifier, IntType Type);
};

constexpr const char *Flags[] = {".n", ".z", ".c", ".v"};

// Each is false if the mnemonic is none of its own.
bool translateArithmetic(Operands &O, StringRef Name);
bool translateAccess(Operands &O, StringRef Name);
bool translateControl(Operands &O, StringRef Name);

std::string asInlineAssembly(const isa::Statement &S, InlineNames &Names);

} // namespace tmlower::arm
