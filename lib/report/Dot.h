// Draws executions for Graphviz.
#pragma once

#include "execution/Execution.h"

#include <map>

namespace tmlower {

struct Drawing {
  struct Part {
    std::string Title;
    const Execution *Shown;
    /// Edges to mark, such as those of an offending cycle, with their names.
    std::map<std::pair<unsigned, unsigned>, std::string> Marked = {};
  };

  std::vector<Part> Parts;
  /// Joins events of the first part to events of the second.
  std::vector<std::pair<unsigned, unsigned>> Pi = {};
};

std::string writeDot(const Drawing &Picture);
} // namespace tmlower
