// What the executions of a search may contain.
#pragma once

#include "cat/Model.h"

#include <span>

namespace tmlower {

/// The read or the write of an instruction. A swap's write follows its read.
struct AccessForm {
  const Instruction *Of;
  bool Writes;
  /// Its tags once it is no longer half of a pair.
  TagSet Unpaired = {};
  /// The forms that one step of weakening turns into this one.
  std::vector<size_t> JustStronger = {};

  TagSet tags() const { return Writes ? Of->WriteTags : Of->Tags; }
  bool isPaired() const {
    return Of->What != Instruction::Load && Of->What != Instruction::Store;
  }
};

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
  /// Forms that drop what they read, which no test can then show.
  bool DroppedResults = true;
  /// Those that may stand between two accesses.
  std::vector<const Instruction *> Fences;
  /// For an architecture that stands alone, in place of Orders.
  std::vector<AccessForm> Forms;
};

} // namespace tmlower
