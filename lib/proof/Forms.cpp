#include "proof/Forms.h"

#include "llvm/ADT/STLExtras.h"

using namespace tmlower;
using namespace tmlower::proof;
using cat::NodeId;
using cat::Op;

/// A chain leans left. Only that spine is followed, since shared operands can
/// make the whole tree exponentially large.
static std::vector<NodeId> chainOf(const cat::Model &M, NodeId Id, Op Joins) {
  std::vector<NodeId> Operands;
  for (; M.Nodes[Id].What == Joins; Id = M.Nodes[Id].A)
    Operands.insert(Operands.begin(), M.Nodes[Id].B);
  Operands.insert(Operands.begin(), Id);
  return Operands;
}

std::vector<NodeId> proof::factorsOf(const cat::Model &M, NodeId Id) {
  return chainOf(M, Id, Op::Sequence);
}

std::vector<NodeId> proof::alternativesOf(const cat::Model &M, NodeId Id) {
  return chainOf(M, Id, Op::Union);
}

static bool isGiven(const cat::Node &N, Base Relation) {
  return N.What == Op::Given && Base(N.A) == Relation;
}

/// Whether it is that relation, between some sets.
static bool isOf(const cat::Model &M, const Bounds &Kinds, NodeId Id,
                 Base Relation) {
  std::vector<NodeId> Factors = factorsOf(M, Id);
  std::erase_if(Factors, [&](NodeId Each) { return Kinds.isSet(Each); });
  return Factors.size() == 1 && isGiven(M.Nodes[Factors[0]], Relation);
}

std::optional<Lift> proof::asLift(const cat::Model &M, const Bounds &Kinds,
                                  NodeId Id) {
  const cat::Node &Whole = M.Nodes[Id];
  if (Whole.What != Op::Sequence)
    return std::nullopt;
  const cat::Node &Front = M.Nodes[Whole.A];
  if (Front.What != Op::Sequence || Front.A != Whole.B)
    return std::nullopt;
  Lift Found{Whole.B, Front.B, asOptional(M, Whole.B).value_or(Whole.B)};
  if (!isOf(M, Kinds, Found.Classes, Base::Stxn) &&
      !isOf(M, Kinds, Found.Classes, Base::Scr))
    return std::nullopt;
  return Found;
}

std::optional<NodeId> proof::asOptional(const cat::Model &M, NodeId Id) {
  const cat::Node &N = M.Nodes[Id];
  if (N.What != Op::Union || M.Nodes[N.A].What != Op::Events)
    return std::nullopt;
  return N.B;
}

std::optional<NodeId> proof::asStar(const cat::Model &M, NodeId Id) {
  std::optional<NodeId> Many = asOptional(M, Id);
  if (!Many || M.Nodes[*Many].What != Op::Closure)
    return std::nullopt;
  return M.Nodes[*Many].A;
}

bool proof::isWithout(const cat::Model &M, NodeId Id, Base Kept, Base Removed) {
  const cat::Node &N = M.Nodes[Id];
  return N.What == Op::Difference && isGiven(M.Nodes[N.A], Kept) &&
         isGiven(M.Nodes[N.B], Removed);
}

bool proof::absorbs(const cat::Model &M, const Bounds &Kinds, NodeId Id,
                    NodeId Classes) {
  auto IsClosed = [&](NodeId Each) {
    const cat::Node &N = M.Nodes[Each];
    return (isWithout(M, Each, Base::Po, Base::Stxn) &&
            isOf(M, Kinds, Classes, Base::Stxn)) ||
           (N.What == Op::Sequence && N.B == Classes) ||
           (N.What == Op::Product &&
            (Kinds.mayEnd(Classes) - Kinds.surelyIn(N.B)).none());
  };
  return llvm::all_of(chainOf(M, Id, Op::Intersection), [&](NodeId Each) {
    return llvm::all_of(alternativesOf(M, Each), IsClosed);
  });
}

bool proof::listsExternal(const cat::Model &M, NodeId Id, Base Relation) {
  return llvm::any_of(alternativesOf(M, Id), [&](NodeId Each) {
    const cat::Node &N = M.Nodes[Each];
    return N.What == Op::Difference && isGiven(M.Nodes[N.B], Base::Int) &&
           llvm::any_of(alternativesOf(M, N.A), [&](NodeId Kept) {
             return isGiven(M.Nodes[Kept], Relation);
           });
  });
}

/// Whether it is that relation, or an intersection with it.
static bool isWithin(const cat::Model &M, NodeId Id, Base Relation) {
  return llvm::any_of(chainOf(M, Id, Op::Intersection), [&](NodeId Each) {
    return isGiven(M.Nodes[Each], Relation);
  });
}

bool proof::passesWrite(const cat::Model &M, const Bounds &Kinds, NodeId Id,
                        const SiteSet &Writes) {
  std::vector<NodeId> Factors = factorsOf(M, Id);
  auto IsPoLoc = [&](NodeId Each) {
    return isWithin(M, Each, Base::Po) && isWithin(M, Each, Base::Loc);
  };
  return Factors.size() == 3 && IsPoLoc(Factors[0]) && IsPoLoc(Factors[2]) &&
         Kinds.isSet(Factors[1]) &&
         (Kinds.mayStart(Factors[1]) - Writes).none();
}
