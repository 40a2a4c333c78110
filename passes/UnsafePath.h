// A way from a block, or a function declared safe, to something unsafe.
#pragma once

#include "support/Error.h"

#include <optional>
#include <vector>

namespace tmlower {

template <typename Location> struct UnsafePathOf {
  struct Step {
    Location Where;
    /// Empty for a last step that is unsafe in itself.
    std::string Callee;
  };

  /// For the last step, as in "inline assembly" or "'f' has no visible body".
  std::string cause() const {
    return Steps.back().Callee.empty() ? Why
                                       : "'" + Steps.back().Callee + "' " + Why;
  }
  std::string message() const {
    return Steps.back().Callee.empty()
               ? Why + " is unsafe in " + Place
               : "unsafe call in " + Place + ": " + cause();
  }

  std::vector<Step> Steps;
  std::string Why, Place;
  bool IsError = true;
  /// The block, where it matters whether that may be rolled back.
  std::optional<Location> Block = {};
};

using UnsafePath = UnsafePathOf<SourcePosition>;

constexpr char InAtomicBlock[] = "an atomic block";
constexpr char InSafeFunction[] = "a transaction-safe function";

} // namespace tmlower
