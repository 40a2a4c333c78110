// Chooses the edges of an execution that are worth drawing.
#pragma once

#include "picture/Drawing.h"

namespace tmlower::picture {

/// All the edges from one event to another.
struct Arrow {
  unsigned From, To;
  std::string Label;
  const char *Colour;
  bool IsMarked;
};

/// Leaves out the initial writes, and the edges that others imply.
std::vector<Arrow> arrowsOf(const Drawing::Part &Part);

} // namespace tmlower::picture
