// Says why an execution breaks an axiom, in edges that a reader can follow.
#pragma once

#include "cat/Model.h"

namespace tmlower::cat {

struct Explanation {
  struct Edge {
    unsigned From, To;
    /// The relation, such as "rf", and the model's definition that took it in.
    std::string Relation, Within;
  };

  std::string Axiom;
  SourcePosition Where;
  /// A cycle, or for an emptiness check the path between an offending pair.
  std::vector<Edge> Edges;
};

/// \p X must be inconsistent under \p M, or racy.
Explanation explain(const Model &M, const Execution &X);

} // namespace tmlower::cat
