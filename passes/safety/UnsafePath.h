// A way from a block, or a function declared safe, to something unsafe.
#pragma once

#include "support/Error.h"

#include <optional>
#include <vector>

namespace tmlower {

constexpr char InAtomicBlock[] = "an atomic block";
constexpr char InSafeFunction[] = "a transaction-safe function";

// What is unsafe in itself.
constexpr char AtomicOperation[] = "an atomic operation";
constexpr char VolatileAccess[] = "a volatile access";
constexpr char InlineAssembly[] = "inline assembly";

// Why a call is unsafe. Inference mends the first two.
constexpr char HasNoBody[] =
    "has no visible body and is not declared 'transaction_safe'";
constexpr char IsVirtual[] = "is virtual and not declared 'transaction_safe'";
constexpr char IsOfSystem[] = "is a library function that cannot be undone";

template <typename Location> struct UnsafePathOf {
  struct Step {
    Location Where;
    /// Empty for a last step that is unsafe in itself.
    std::string Callee;
  };

  std::string message() const {
    return (Steps.back().Callee.empty()
                ? Why + " is unsafe in " + Place
                : "unsafe call in " + Place + ": '" + Steps.back().Callee +
                      "' " + Why) +
           advice();
  }
  std::string advice() const {
    if (Why == HasNoBody || Why == IsVirtual)
      return "; to have safety inferred, compile every file with "
             "-fplugin-arg-tmlower-infer";
    return IsError && Place == InAtomicBlock
               ? "; a 'synchronized' block may run it"
               : "";
  }

  std::vector<Step> Steps;
  std::string Why, Place;
  bool IsError = true;
  /// The block, where it matters whether that may be rolled back.
  std::optional<Location> Block = {};
};

using UnsafePath = UnsafePathOf<SourcePosition>;

} // namespace tmlower
