// Reads and writes the operands and flags of one x86 instruction.
#pragma once

#include "arch/x86/Syntax.h"
#include "isa/Assembler.h"

namespace tmlower::x86 {

using isa::Fn, isa::IntType, isa::MicroOp, isa::Operand;
using isa::U128, isa::U32, isa::U64, isa::U8;

/// Operands are numbered as Intel does, the destination first.
class Operands {
public:
  Operands(isa::Assembler &A, Syntax In) : A(A), In(In) {}

  /// Whether the mnemonic is one of the \p Stems, with a suffix for its size or
  /// without. If so, sets Stem and Type.
  bool is(std::initializer_list<StringRef> Stems);
  /// From the suffix if it is not empty, else from the operands.
  void setType(StringRef Suffix);

  Argument argument(size_t Index) const;
  bool isMemory(size_t Index) const {
    return argument(Index).What == Argument::Memory;
  }
  Operand address(size_t Index);
  Operand get(size_t Index) { return get(Index, Type); }
  Operand get(size_t Index, IntType As);
  void set(size_t Index, Operand To);
  /// A register that the instruction does not name, such as "ax".
  Register fixed(StringRef Name, unsigned Bytes) const;
  Operand get(const Register &From);
  void set(const Register &Which, Operand To);

  /// Reads the destination. With "lock", it also stores Function(old, By).
  Operand beginUpdate(Fn Function, Operand By);
  void finishUpdate(Operand Result);
  MicroOp locked(MicroOp::Kind What, size_t Index);

  /// Nothing if \p Code is no condition.
  std::optional<Operand> condition(StringRef Code);
  void setResultFlags(Operand Result, Operand Zero);
  void setFlags(Operand Result, Operand Carry, Operand Overflow);
  void setFlags(const isa::Assembler::Sum &Made);
  void undefineFlags(std::initializer_list<const char *> Names);

  isa::Assembler &A;
  const Syntax In;
  StringRef Stem;
  IntType Type;
};

constexpr const char *Flags[] = {".carry", ".zero", ".sign", ".overflow",
                                 ".low-byte"};

// Each is false if the mnemonic is none of its own.
bool translateArithmetic(Operands &O);
bool translateMove(Operands &O);
bool translateWideMove(Operands &O);
bool translateControl(Operands &O);

} // namespace tmlower::x86
