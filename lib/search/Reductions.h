// The ways in which a search is made smaller. docs/search.md argues that none
// of them can hide a counterexample.
#pragma once

#include <string>
#include <vector>

namespace tmlower {

struct Reductions {
  bool Shapes = true;
  bool Symmetry = true;
  bool Axioms = true;
  bool Polarity = true;
  bool Minimal = true;
  bool Rows = true;
  bool Branches = true;
  bool RaceFree = true;
  bool Lazy = true;

  /// The encoding that the others are measured against.
  static Reductions plain();
  /// Throws InputError at an unknown name.
  void turnOff(const std::string &Name);
  /// The names of those that are on.
  std::vector<std::string> names() const;
};

} // namespace tmlower
