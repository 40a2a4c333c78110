// The theorems about a model that `tmcheck prove` checks up to a bound.
#pragma once

#include "search/Claim.h"

namespace tmlower {

struct Property {
  const char *Name;
  const char *Summary;
  /// \p Baseline is what --baseline gave, or empty.
  std::vector<Claim> (*Claims)(const cat::Model &M,
                               const std::string &Baseline);
  bool TakesBaseline = false;
};

std::span<const Property> allProperties();
/// Throws InputError at an unknown name.
const Property &findProperty(const std::string &Name);

} // namespace tmlower
