#include "proof/Inclusion.h"

#include "llvm/ADT/STLExtras.h"

#include <map>

using namespace tmlower;
using namespace tmlower::cat;

namespace {
/// A node of one of the two models.
struct Ref {
  const Model *In;
  NodeId Id;

  const Node *operator->() const { return &In->Nodes[Id]; }
  Ref left() const { return {In, (*this)->A}; }
  Ref right() const { return {In, (*this)->B}; }
  auto operator<=>(const Ref &) const = default;
};

class Comparer {
public:
  bool isWithin(Ref Small, Ref Big) {
    if (auto Entry = Known.find({Small, Big}); Entry != Known.end())
      return Entry->second;
    bool Found = byParts(Small, Big) || byOperator(Small, Big);
    return Known[{Small, Big}] = Found;
  }

private:
  bool byParts(Ref Small, Ref Big) {
    auto Either = [&](Ref A, Ref B, Ref C, Ref D) {
      return isWithin(A, B) || isWithin(C, D);
    };
    auto BothHalves = [&] {
      return isWithin(Small.left(), Big) && isWithin(Small.right(), Big);
    };
    if (Small->What == Op::Union)
      return BothHalves();
    if (Big->What == Op::Intersection)
      return isWithin(Small, Big.left()) && isWithin(Small, Big.right());
    return Small->What == Op::Empty ||
           (Big->What == Op::Union &&
            Either(Small, Big.left(), Small, Big.right())) ||
           (Small->What == Op::Intersection &&
            Either(Small.left(), Big, Small.right(), Big)) ||
           (Small->What == Op::Difference && isWithin(Small.left(), Big)) ||
           (Big->What == Op::Closure &&
            (isWithin(Small, Big.left()) ||
             ((Small->What == Op::Closure || Small->What == Op::Sequence) &&
              BothHalves())));
  }

  bool byOperator(Ref Small, Ref Big) {
    if (Small->What != Big->What)
      return false;
    switch (Small->What) {
    case Op::Events:
    case Op::Tagged:
    case Op::Given:
      return Small->A == Big->A;
    case Op::Variable:
      return Small->B == Big->B && byInduction(Small, Big);
    case Op::Difference:
      return isWithin(Small.left(), Big.left()) &&
             isWithin(Big.right(), Small.right());
    case Op::Sequence:
    case Op::Product:
    case Op::Inverse:
    case Op::Domain:
    case Op::Range:
      return isWithin(Small.left(), Big.left()) &&
             isWithin(Small.right(), Big.right());
    default:
      return false;
    }
  }

  /// What was concluded from a hypothesis that fails is forgotten with it.
  bool byInduction(Ref Small, Ref Big) {
    const Recursion &One = Small.In->Recursions[Small->A],
                    &Other = Big.In->Recursions[Big->A];
    if (One.Bodies.size() != Other.Bodies.size())
      return false;
    Comparer Supposing = *this;
    for (auto [A, B] : llvm::zip(One.Variables, Other.Variables))
      Supposing.Known[{{Small.In, A}, {Big.In, B}}] = true;
    for (auto [A, B] : llvm::zip(One.Bodies, Other.Bodies))
      if (!Supposing.isWithin({Small.In, A}, {Big.In, B}))
        return false;
    return true;
  }

  std::map<std::pair<Ref, Ref>, bool> Known;
};
} // namespace

bool proof::isWithin(const Model &M, NodeId Small, NodeId Big) {
  return Comparer().isWithin({&M, Small}, {&M, Big});
}

const Check *proof::strongerAxiom(const Model &Given, const Model &Own,
                                  const Check &Wanted) {
  Comparer Forms;
  for (const Check &Each : Given.Checks)
    if (Each.Is == Check::Axiom && !Each.Negated &&
        (Each.What == Wanted.What || Each.What == Check::Empty ||
         Wanted.What == Check::Irreflexive) &&
        Forms.isWithin({&Own, Wanted.Subject}, {&Given, Each.Subject}))
      return &Each;
  return nullptr;
}
