#include "cat/GraphBuilder.h"

using namespace tmlower;
using namespace tmlower::cat;

static constexpr size_t MaxNodes = 20000;
static constexpr unsigned MaxHeight = 1000;

static bool staysEmpty(const Node &N, const std::vector<bool> &Empty) {
  if (!N.hasOperands())
    return N.What == Op::Empty;
  if (N.What == Op::Union)
    return Empty[N.A] && Empty[N.B];
  if (N.What == Op::Difference || N.What == Op::Order)
    return Empty[N.A];
  return Empty[N.A] || Empty[N.B];
}

static TagSet boundOf(const Node &N, const std::vector<TagSet> &Bounds) {
  if (N.What == Op::Tagged)
    return {Tag(N.A), Tag(N.A) == Tag::Initial ? Tag::Write : Tag(N.A)};
  if (N.What == Op::Intersection)
    return Bounds[N.A] | Bounds[N.B];
  if (N.What == Op::Difference)
    return Bounds[N.A];
  TagSet Shared;
  for (unsigned I = 0; N.What == Op::Union && I < NumTags; ++I)
    if (Bounds[N.A].has(Tag(I)) && Bounds[N.B].has(Tag(I)))
      Shared.add(Tag(I));
  return Shared;
}

bool GraphBuilder::joins(NodeId Whole, NodeId Part) const {
  std::vector<bool> Listed(Result.Nodes.size());
  Listed[Whole] = true;
  for (NodeId Id = Whole; Id > Part; --Id)
    if (const Node &N = Result.Nodes[Id]; Listed[Id] && N.What == Op::Union)
      Listed[N.A] = Listed[N.B] = true;
  return Listed[Part];
}

NodeId GraphBuilder::append(Node New) {
  Bounds.push_back(boundOf(New, Bounds));
  Empty.push_back(staysEmpty(New, Empty));
  Heights.push_back(
      New.hasOperands() ? 1 + std::max(Heights[New.A], Heights[New.B]) : 0);
  Result.Nodes.push_back(std::move(New));
  return Result.Nodes.size() - 1;
}

NodeId GraphBuilder::leaf(Op What, unsigned A, unsigned B) {
  auto [Entry, IsNew] = Known.try_emplace({What, A, B}, Result.Nodes.size());
  if (IsNew)
    append({What, A, B});
  return Entry->second;
}

NodeId GraphBuilder::apply(Op What, NodeId A, NodeId B,
                           const SourcePosition &Where) {
  if (Result.Nodes.size() >= MaxNodes ||
      std::max(Heights[A], Heights[B]) >= MaxHeight)
    throw InputError(Where, "the model is over the limit of " +
                                std::to_string(MaxNodes) + " operators, " +
                                std::to_string(MaxHeight) + " deep");
  NodeId Id = leaf(What, A, B);
  if (Result.Nodes[Id].Where.File.empty())
    Result.Nodes[Id].Where = Where;
  return Id;
}

NodeId GraphBuilder::order(NodeId Set, NodeId Within,
                           const SourcePosition &Where) {
  // There is nothing to choose, and a choice would cost a search its
  // reductions.
  if (isEmpty(Set))
    return leaf(Op::Empty);
  constexpr size_t MaxOrders = 8;
  if (Result.Orders.size() == MaxOrders)
    throw InputError(Where, "the model is over the limit of " +
                                std::to_string(MaxOrders) + " chosen orders");
  // Never shared: two choices are independent.
  return Result.Orders.emplace_back(
      append({Op::Order, Set, Within, "", Where}));
}

std::vector<NodeId> GraphBuilder::openRecursion(size_t NumVariables) {
  Recursion &New = Result.Recursions.emplace_back();
  for (unsigned I = 0; I < NumVariables; ++I)
    New.Variables.push_back(
        leaf(Op::Variable, Result.Recursions.size() - 1, I));
  // Should a "try" abandon it, it still has a meaning.
  New.Bodies = New.Variables;
  return New.Variables;
}

void GraphBuilder::closeRecursion(const std::vector<NodeId> &Variables,
                                  const std::vector<NodeId> &Bodies,
                                  const SourcePosition &Where) {
  enum { Grows = 1, Shrinks = 2 };
  std::vector<unsigned> Trend(Result.Nodes.size());
  for (NodeId Variable : Variables)
    Trend[Variable] = Grows;
  unsigned Index = Result.Nodes[Variables[0]].A;
  Recursion &Closed = Result.Recursions[Index];
  for (NodeId Id = Variables.back() + 1; Id < Result.Nodes.size(); ++Id) {
    const Node &N = Result.Nodes[Id];
    if (!N.hasOperands())
      continue;
    unsigned Right = Trend[N.B];
    if (N.What == Op::Difference)
      Right = (Right & Grows ? Shrinks : 0) | (Right & Shrinks ? Grows : 0);
    Trend[Id] = Trend[N.A] | Right;
    if (Trend[Id])
      Closed.Dependents.push_back(Id);
  }
  for (size_t Inner = Index + 1; Inner < Result.Recursions.size(); ++Inner)
    for (NodeId Body : Result.Recursions[Inner].Bodies)
      if (Trend[Body])
        throw InputError(Where, "a 'let rec' that uses the variables of an "
                                "enclosing one is not supported");
  unsigned Height = 0;
  for (NodeId Body : Bodies) {
    if (Trend[Body] & Shrinks)
      throw InputError(Where, "this recursion is under '~' or on the right of "
                              "'\\', so it has no least fixpoint");
    Height = std::max(Height, Heights[Body]);
  }
  for (NodeId Variable : Variables)
    Heights[Variable] = Height + 1;
  Closed.Bodies = Bodies;
}
