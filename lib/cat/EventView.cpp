#include "cat/EventView.h"

using namespace tmlower;
using namespace tmlower::cat;

EventView::EventView(GraphBuilder &Graph, Fusion Fused, SourcePosition Where)
    : Graph(Graph), Fused(Fused), Where(std::move(Where)) {
  if (Fused == None)
    return;
  // Only C has orders, so a machine's pairs stay two events, as in herd.
  NodeId Halves =
      Graph.leaf(Op::Tagged, unsigned(Fused == Swaps ? Tag::SingleInstruction
                                                     : Tag::Relaxed));
  for (Tag Each : {Tag::Acquire, Tag::Release, Tag::AcqRel, Tag::SeqCst})
    if (Fused == PairsOfC)
      Halves = make(Op::Union, Halves, Graph.leaf(Op::Tagged, unsigned(Each)));
  Pairs =
      make(Op::Sequence, Graph.leaf(Op::Given, unsigned(Base::Rmw)), Halves);
  Hidden = make(Op::Domain, Pairs, Pairs);
  Updates = make(Op::Range, Pairs, Pairs);
}

NodeId EventView::events() {
  NodeId All = Graph.leaf(Op::Events);
  return Updates ? make(Op::Difference, All, Hidden) : All;
}

NodeId EventView::set(Tag Members) {
  NodeId Set = Graph.leaf(Op::Tagged, unsigned(Members));
  if (!Updates)
    return Set;
  // Both halves have the same memory order, so the write lacks only these.
  Set = make(Op::Difference, Set, Hidden);
  return Members == Tag::Read ||
                 (Members == Tag::Exclusive && Fused == PairsOfC)
             ? make(Op::Union, Set, *Updates)
             : Set;
}

NodeId EventView::relation(Base Which) {
  NodeId Edges = Graph.leaf(Op::Given, unsigned(Which));
  if (!Updates)
    return Edges;
  NodeId Seen = events();
  // In any other, the write already has every edge that its read has.
  if (Which != Base::Rf && Which != Base::Fr && Which != Base::Addr &&
      Which != Base::Data && Which != Base::Ctrl)
    return make(Op::Intersection, Edges, make(Op::Product, Seen, Seen));
  NodeId ToSeen = make(Op::Union, Seen, Pairs);
  if (Which == Base::Rf)
    return make(Op::Sequence, Edges, ToSeen);
  Edges = make(Op::Sequence, make(Op::Difference, Edges, Pairs), ToSeen);
  return make(Op::Sequence, make(Op::Inverse, ToSeen, ToSeen), Edges);
}
