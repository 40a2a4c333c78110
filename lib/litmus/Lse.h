// Takes apart the mnemonics of AArch64's one-instruction read-modify-writes.
#pragma once

#include "litmus/Test.h"

#include "llvm/ADT/StringRef.h"

#include <optional>

namespace tmlower::litmus {

struct LseMnemonic {
  Fn Function;
  bool Compares;
  /// It is a form like "stadd", with no operand for the value read.
  bool StoresOnly;
  /// "", "a", "l" or "al".
  llvm::StringRef Order;
};

std::optional<LseMnemonic> parseLse(llvm::StringRef Mnemonic);

} // namespace tmlower::litmus
