// YAML as a plain tree with positions, for the subset that our files use.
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

  // These throw InputError. \p Expected says what should stand here.
  const YamlTree &required(const std::string &Key) const;
  const std::string &scalar(const std::string &Expected) const;
  void requireKeysAmong(const std::string &Expected,
                        const std::vector<std::string> &Valid) const;
  /// Its key "format", if it has one, must be a version that we read.
  void requireFormat() const;
};

/// Refuses duplicate keys, aliases and a second document.
YamlTree parseYaml(const SourceText &Source);

} // namespace tmlower
