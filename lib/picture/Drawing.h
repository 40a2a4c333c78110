// What a picture is to show, with nothing yet placed.
#pragma once

#include "execution/Execution.h"

#include <map>

namespace tmlower::picture {

struct Drawing {
  struct Part {
    std::string Title;
    const Execution *Shown;
    /// By event.
    std::vector<std::string> Labels;
    /// Edges to mark, such as those of an offending cycle, with their names.
    std::map<std::pair<unsigned, unsigned>, std::string> Marked = {};
  };

  /// One, or two with the same threads, which are drawn one above the other.
  std::vector<Part> Parts;
  /// Joins events of the first part to events of the second.
  std::vector<std::pair<unsigned, unsigned>> Pi = {};
};

} // namespace tmlower::picture
