// One line of progress on a terminal, erased when the search ends.
#pragma once

#include "search/Driver.h"

namespace tmlower {

class ProgressLine {
public:
  ProgressLine() = default;
  ProgressLine(const ProgressLine &) = delete;
  ~ProgressLine();

  void show(const Progress &Now);

private:
  double LastShown = 0;
};

} // namespace tmlower
