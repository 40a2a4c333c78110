// Seeded changes to the shipped mappings and models.
#pragma once

#include "search/Problem.h"

namespace tmlower::test {

struct Change {
  /// What was changed, in words.
  std::string Text;
  std::unique_ptr<Problem> Asked;
  /// How far to search it.
  unsigned Bound;
  bool IsOfMapping;
};

/// Each seed gives a question that tmcheck accepts, and that is not vacuous.
Change seededChange(unsigned Seed);

} // namespace tmlower::test
