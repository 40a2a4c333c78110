// Places all that a picture shows. Graphviz only draws it, since it would put
// labels over each other and edges through events.
#pragma once

#include "picture/Drawing.h"
#include "picture/Geometry.h"

namespace tmlower::picture {

constexpr double TitleSize = 15, EventSize = 12, LabelSize = 11;

struct Layout {
  struct Node {
    enum Kind { Section, Transaction, FailedTransaction, Title, Note, Event };
    Kind What;
    std::string Name, Text;
    Box Place;
  };
  struct Edge {
    enum Kind { Plain, Marked, Pi };
    Kind What;
    std::string From, To, Label, Colour;
    /// Each starts where the last one ends.
    std::vector<Curve> Path;
    Point LabelAt = {};
  };

  /// From the back to the front.
  std::vector<Node> Nodes;
  std::vector<Edge> Edges;
};

Layout layOut(const Drawing &Picture);

} // namespace tmlower::picture
