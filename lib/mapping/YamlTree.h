// YAML as a plain tree with positions, for the subset that mappings use.
#pragma once

#include "support/SourceText.h"

namespace tmlower {

struct YamlTree {
  enum Kind { Nothing, Scalar, List, Map };

  Kind What = Nothing;
  SourcePosition Where;
  std::string Text;
  std::vector<YamlTree> Items;
  /// For a map: the key of each item.
  std::vector<YamlTree> Keys;

  const YamlTree *find(const std::string &Key) const;
};

/// Refuses duplicate keys, aliases and a second document.
YamlTree parseYaml(const SourceText &Source);

} // namespace tmlower
