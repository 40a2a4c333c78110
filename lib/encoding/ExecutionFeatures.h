// What the executions of a search may contain.
#pragma once

#include "cat/Model.h"

#include <span>

namespace tmlower {

struct ExecutionFeatures {
  /// Leaves out whatever none of \p Models can see.
  ExecutionFeatures(const Architecture *Language,
                    std::span<const cat::Model *const> Models);

  const Architecture *Language;
  bool Transactions, FailedTransactions, Rmw, Addr, Data, Ctrl;
  /// C++ memory orders and fences, or ARMv8 acquire and release.
  bool Orders;
  /// Blocks such as atomic<release>.
  bool Annotations;
  bool Ldapr = false, Lse = false;
  /// Those that may stand between two accesses.
  std::vector<Architecture::Barrier> Fences;
};

} // namespace tmlower
