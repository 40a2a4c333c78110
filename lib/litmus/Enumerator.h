// Finds a litmus test's final states by trying every execution of it.
#pragma once

#include "cat/Model.h"
#include "litmus/Test.h"

#include <chrono>
#include <optional>
#include <set>

namespace tmlower::litmus {

struct RunOptions {
  unsigned Unroll = 2;
  std::optional<std::chrono::steady_clock::time_point> Deadline = {};
};

struct Outcomes {
  /// The values of Test::Shown.
  std::set<std::vector<Value>> States;
  /// How many consistent executions satisfy the condition, and how many do not.
  uint64_t Satisfying = 0, Others = 0;
  std::set<std::string> Flags;
  bool Racy = false, CutALoop = false, TimedOut = false;
  std::optional<Execution> Witness;
  /// A candidate that satisfies the condition, and that the model forbids.
  std::optional<Execution> Refuted;
};

Outcomes enumerate(const Test &Run, const cat::Model &M,
                   const RunOptions &Options = {});

} // namespace tmlower::litmus
