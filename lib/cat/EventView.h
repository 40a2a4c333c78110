// The events as a model sees them. Here a read-modify-write is a read and a
// write, but herd makes some a single event, and some models rely on that.
#pragma once

#include "cat/GraphBuilder.h"

#include <optional>

namespace tmlower::cat {

class EventView {
public:
  /// The write of each such pair stands for both halves, and its read is in no
  /// set or relation.
  enum Fusion { None, PairsOfC, Swaps };

  EventView(GraphBuilder &Graph, Fusion Fused, SourcePosition Where);

  NodeId events();
  NodeId set(Tag Members);
  NodeId relation(Base Which);
  /// The events that stand for two, if the view is fused.
  std::optional<NodeId> updates() const { return Updates; }

private:
  NodeId make(Op What, NodeId A, NodeId B) {
    return Graph.apply(What, A, B, Where);
  }

  GraphBuilder &Graph;
  Fusion Fused;
  SourcePosition Where;
  std::optional<NodeId> Updates;
  NodeId Pairs = 0, Hidden = 0;
};

} // namespace tmlower::cat
