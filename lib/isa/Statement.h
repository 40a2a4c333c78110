// One instruction as text: from a litmus test, or from the disassembler.
#pragma once

#include "support/Int.h"

#include "llvm/ADT/SmallVector.h"
#include "llvm/ADT/StringRef.h"

#include <optional>

namespace tmlower::isa {

struct Statement {
  /// \p Text must outlive it. \p Prefix is a word that may come first.
  Statement(llvm::StringRef Text, llvm::StringRef Prefix);

  bool HasPrefix = false;
  /// In lower case.
  std::string Mnemonic;
  llvm::SmallVector<llvm::StringRef, 5> Operands;
};

/// Splits at the commas that stand outside all brackets, and trims.
llvm::SmallVector<llvm::StringRef, 5> splitOperands(llvm::StringRef Text);

/// Such as "%count".
bool isSymbolicRegister(llvm::StringRef Text);

/// Decimal or hexadecimal, with a sign if it likes. Nothing unless all of
/// \p Text is such a number, of at most \p Bits.
std::optional<Int> parseNumber(llvm::StringRef Text, unsigned Bits = 64);

} // namespace tmlower::isa
