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
  /// Give up a choice of rf and co as soon as it breaks an axiom. That changes
  /// no answer, but leaves Outcomes::Refuted incomplete.
  bool Prune = true;
};

struct Outcomes {
  /// The values of Test::Shown.
  std::set<std::vector<Value>> States;
  /// How many consistent executions satisfy the condition, and how many do not.
  uint64_t Satisfying = 0, Others = 0;
  std::set<std::string> Flags;
  /// The places that have no type of their own, and held more than an int.
  std::set<std::string> Truncated;
  bool Racy = false, CutALoop = false, TimedOut = false;
  /// As in Paths.
  unsigned MostTurns = 0;
  std::optional<Execution> Witness;
  /// A candidate that satisfies the condition, and that the model forbids.
  std::optional<Execution> Refuted;
};

/// Threads share accesses that overlap in part, and the model has no word for
/// what keeps the parts of one together.
struct MixedSizesError : InputError {
  using InputError::InputError;
};

Outcomes enumerate(const Test &Run, const cat::Model &M,
                   const RunOptions &Options = {});

} // namespace tmlower::litmus
