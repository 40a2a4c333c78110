// Tells a person what a search found.
#pragma once

#include "search/Finding.h"

namespace tmlower {

/// The parts of a report, each a block of lines.
struct FindingText {
  std::string Programs, Outcome, Cause, Rows;

  std::string str() const;
};

/// Sets columns of lines next to each other.
std::string sideBySide(const std::vector<std::vector<std::string>> &Columns);

FindingText describeFinding(const Finding &Found);

} // namespace tmlower
