// The names that a model may use without defining them.
#pragma once

#include "execution/Execution.h"

#include <span>

namespace tmlower::cat {

struct SetName {
  const char *Name;
  Tag Members;
  /// The languages that have such events; empty for all.
  std::vector<const Architecture *> Languages = {};
};

std::span<const SetName> setNames();
const char *baseName(Base Relation);

} // namespace tmlower::cat
