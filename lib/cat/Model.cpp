#include "cat/Model.h"

#include <algorithm>

using namespace tmlower;
using namespace tmlower::cat;

bool Model::fits(const Architecture *Language) const {
  return Languages.empty() || std::ranges::count(Languages, Language);
}

void Model::requireFit(const Architecture *Language,
                       const SourcePosition &Where) const {
  if (fits(Language))
    return;
  std::string Own;
  for (const Architecture *Each : Languages)
    (Own += Own.empty() ? "" : " or ") += Each->Name;
  throw InputError(Where, "model '" + Name + "' is for " + Own + ", not " +
                              Language->Name);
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

/// Every model has a leaf for each built-in name, and a search sees nothing in
/// these: it has one size of access, and no choice between values.
static bool isForTestsAlone(const Node &Each) {
  return (Each.What == Op::Given && Base(Each.A) >= Base::Si) ||
         (Each.What == Op::Tagged && Tag(Each.A) == Tag::FromRead);
}

std::string Model::structure() const {
  // Checkpoints hold a hash of this text, which those leaves must not change.
  std::vector<unsigned> Number;
  unsigned Counted = 0;
  for (const Node &Each : Nodes)
    Number.push_back(isForTestsAlone(Each) ? ~Each.A : Counted++);
  auto Accesses = std::ranges::find(Nodes, "M", &Node::Name);
  for (NodeId Id = 0; Id < Nodes.size() && Accesses != Nodes.end(); ++Id)
    if (Nodes[Id].What == Op::Given && Base(Nodes[Id].A) == Base::Si)
      Number[Id] = Number[Accesses - Nodes.begin()];
  std::string Text;
  auto Add = [&](std::initializer_list<unsigned> Numbers) {
    for (unsigned Each : Numbers)
      Text += std::to_string(Each) + " ";
    Text += "\n";
  };
  for (const Node &Each : Nodes)
    if (Each.hasOperands())
      Add({unsigned(Each.What), Number[Each.A], Number[Each.B]});
    else if (!isForTestsAlone(Each))
      Add({unsigned(Each.What), Each.A, Each.B});
  for (const Recursion &Each : Recursions)
    for (NodeId Body : Each.Bodies)
      Add({Number[Body]});
  for (const Check &Each : Checks)
    Add({Each.What, Each.Is, Each.Negated, Number[Each.Subject]});
  return Text;
}
