// Sets whose members are known without an execution, such as {'a, 'b}.
#pragma once

#include "cat/GraphBuilder.h"
#include "cat/Value.h"

#include <deque>

namespace tmlower::cat {

/// Only an execution tells whether two relations are equal, or which is less.
/// They can be members, but whatever would need to know that is refused.
class ExplicitSets {
public:
  ExplicitSets(GraphBuilder &Graph, Budget &Limit)
      : Graph(Graph), Limit(Limit) {}

  Value make(std::vector<Value> Members, const SourcePosition &Where);
  /// In herd's order, if they are known. A tag is the set of itself.
  std::vector<Value> members(const Value &Set, const SourcePosition &Where);
  /// \p What is a union, an intersection or a difference.
  Value combine(Op What, const Value &A, const Value &B,
                const SourcePosition &Where);
  /// \p Test is "=", "in" or "subset".
  bool holds(llvm::StringRef Test, const Value &A, const Value &B,
             const SourcePosition &Where);
  /// Whether it is the same in every execution.
  bool isKnown(const Value &V, const SourcePosition &Where);

private:
  bool isEmpty(const Value &V) const {
    return V.isNode() && Graph.isEmpty(V.Id);
  }
  void requireKnown(const Value &V, const SourcePosition &Where);
  int compare(const Value &A, const Value &B, const SourcePosition &Where);

  GraphBuilder &Graph;
  Budget &Limit;
  /// A deque, because values point into it.
  std::deque<std::vector<Value>> Lists;
};

} // namespace tmlower::cat
