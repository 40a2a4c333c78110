// Takes x86 operands apart, in either syntax.
#pragma once

#include "arch/Assembly.h"
#include "isa/Statement.h"

namespace tmlower::x86 {

using llvm::StringRef;

/// The 32-bit processor is written in Intel's syntax, the 64-bit one in AT&T's.
enum class Syntax { Intel, Att };

struct Register {
  /// That of the whole register, such as "EAX", "rax" or the symbolic "%count".
  std::string Name;
  unsigned Bytes;
  /// It is the second byte, as AH is.
  bool IsHigh = false;

  static std::optional<Register> parse(StringRef Text, Syntax In);
  /// As herd sorts them.
  static int rank(StringRef Name);
};

struct Argument {
  enum Kind { InRegister, Immediate, Memory };

  Kind What;
  /// The register, or the base of an address.
  std::optional<Register> Base = {};
  std::optional<Register> Index = {};
  Int Scale = 1, Number = 0;
  StringRef Location = {};
  /// The address counts from the thread's own data, or from the next
  /// instruction.
  bool InThread = false, FromNext = false;

  /// In a compiler's output a bare number is an address, not an immediate.
  static std::optional<Argument> parse(StringRef Text, Syntax In,
                                       bool IsCompiled);
};

/// Whether the operand is a label.
bool jumps(StringRef Mnemonic);
std::string asInlineAssembly(const isa::Statement &S, InlineNames &Names,
                             Syntax In, StringRef Suffix);

} // namespace tmlower::x86
