#include "cat/Model.h"

#include <algorithm>

using namespace tmlower;
using namespace tmlower::cat;

bool Model::fits(Arch Language) const {
  return std::ranges::count(Languages, Language);
}

void Model::requireFit(Arch Language, const SourcePosition &Where) const {
  if (fits(Language))
    return;
  std::string Own;
  for (Arch Each : Languages)
    (Own += Own.empty() ? "" : " or ") += archName(Each);
  throw InputError(Where, "model '" + Name + "' is for " + Own + ", not " +
                              archName(Language));
}

std::vector<bool> Model::reachableFrom(std::vector<NodeId> Roots) const {
  std::vector<bool> Reached(Nodes.size());
  while (!Roots.empty()) {
    NodeId Id = Roots.back();
    Roots.pop_back();
    if (Reached[Id])
      continue;
    Reached[Id] = true;
    const Node &N = Nodes[Id];
    if (N.hasOperands())
      Roots.insert(Roots.end(), {N.A, N.B});
    else if (N.What == Op::Variable)
      Roots.push_back(Recursions[N.A].Bodies[N.B]);
  }
  return Reached;
}

static bool mentionsLeaf(const Model &M, Op What, unsigned Which) {
  std::vector<NodeId> Roots = M.Orders;
  for (const Check &Each : M.Checks)
    Roots.push_back(Each.Subject);
  std::vector<bool> Reached = M.reachableFrom(Roots);
  for (NodeId Id = 0; Id < M.Nodes.size(); ++Id)
    if (Reached[Id] && M.Nodes[Id].What == What && M.Nodes[Id].A == Which)
      return true;
  return false;
}

bool Model::mentions(Base Relation) const {
  return mentionsLeaf(*this, Op::Given, unsigned(Relation));
}

bool Model::mentions(Tag Set) const {
  return mentionsLeaf(*this, Op::Tagged, unsigned(Set));
}

std::string Model::structure() const {
  std::string Text;
  auto Add = [&](std::initializer_list<unsigned> Numbers) {
    for (unsigned Number : Numbers)
      Text += std::to_string(Number) + " ";
    Text += "\n";
  };
  for (const Node &Each : Nodes)
    Add({unsigned(Each.What), Each.A, Each.B});
  for (const Recursion &Each : Recursions)
    for (NodeId Body : Each.Bodies)
      Add({Body});
  for (const Check &Each : Checks)
    Add({Each.What, Each.Is, Each.Negated, Each.Subject});
  return Text;
}
