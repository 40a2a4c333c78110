// Adds nodes to a model, sharing equal ones.
#pragma once

#include "cat/Model.h"

#include <map>
#include <tuple>

namespace tmlower::cat {

class GraphBuilder {
public:
  explicit GraphBuilder(Model &Result) : Result(Result) {}

  NodeId leaf(Op What, unsigned A = 0, unsigned B = 0);
  NodeId apply(Op What, NodeId A, NodeId B, const SourcePosition &Where);
  NodeId order(NodeId Set, NodeId Within, const SourcePosition &Where);
  /// Whether its form alone shows that it is empty in every execution.
  bool isEmpty(NodeId Id) const { return Empty[Id]; }
  /// Likewise, that the set \p Id has only events with this tag.
  bool isWithin(NodeId Id, Tag Set) const { return Bounds[Id].has(Set); }
  /// Whether \p Whole is \p Part, or a union that lists it.
  bool joins(NodeId Whole, NodeId Part) const;

  /// Returns the variables of a new recursion, which is open until closed.
  std::vector<NodeId> openRecursion(size_t NumVariables);
  /// Throws unless the bodies have a least fixpoint that we can compute.
  void closeRecursion(const std::vector<NodeId> &Variables,
                      const std::vector<NodeId> &Bodies,
                      const SourcePosition &Where);

private:
  NodeId append(Node New);

  Model &Result;
  std::map<std::tuple<Op, unsigned, unsigned>, NodeId> Known;
  /// Evaluators recurse over operands, so the longest chain is limited.
  std::vector<unsigned> Heights;
  std::vector<bool> Empty;
  std::vector<TagSet> Bounds;
};

} // namespace tmlower::cat
