// Draws executions for Graphviz.
#pragma once

#include "execution/Execution.h"

#include <map>
#include <optional>

namespace tmlower {

struct Drawing {
  struct Part {
    std::string Title;
    const Execution *Shown;
    /// Edges to mark, such as those of an offending cycle.
    std::map<std::pair<unsigned, unsigned>, std::string> Marked = {};
  };

  std::vector<Part> Parts;
  /// Joins events of the first part to events of the second.
  std::vector<std::pair<unsigned, unsigned>> Pi = {};
};

std::string writeDot(const Drawing &Picture);
/// Nothing where Graphviz is not installed.
std::optional<std::string> renderSvg(const std::string &Dot);
/// The same for many, in one run of Graphviz.
std::vector<std::string> renderSvgs(const std::vector<std::string> &Dots);

/// The letter that names an event in pictures and text.
std::string eventName(const Execution &X, unsigned Index);
/// As in "W.release x=1".
std::string describeEvent(const Execution &X, unsigned Index);

} // namespace tmlower
