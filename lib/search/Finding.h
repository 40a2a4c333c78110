// A confirmed counterexample, with all that a report shows of it.
#pragma once

#include "cat/Explanation.h"
#include "confirm/Program.h"

namespace tmlower {

struct Finding {
  struct Side {
    /// "source", "target" or "execution": also the name of its litmus file.
    std::string Role;
    Execution Shown;
    /// As in "forbidden by cpp-tm".
    std::string Verdict;
  };

  std::string Kind;
  std::vector<Side> Sides;
  /// Why the first side is forbidden or racy.
  cat::Explanation Why;
  /// For a miscompilation or an elision bug.
  std::optional<Program> Compiled;
  /// Whether final values alone tell it from every allowed execution.
  bool Observable = true;
};

} // namespace tmlower
