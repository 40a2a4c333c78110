// The names that a model may use without defining them.
#pragma once

#include "execution/Execution.h"

namespace tmlower::cat {

struct SetName {
  std::string Name;
  Tag Members;
  /// The languages that have such events; empty for all.
  std::vector<const Architecture *> Languages = {};
};

std::vector<SetName> commonSetNames();
/// With null, those of every architecture that does not stand alone.
std::vector<SetName> setNamesOf(const Architecture *Alone);
const char *baseName(Base Relation);

} // namespace tmlower::cat
