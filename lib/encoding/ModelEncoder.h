// States a model's checks on a symbolic execution.
#pragma once

#include "cat/Model.h"
#include "encoding/SymbolicExecution.h"

#include <optional>

namespace tmlower {

/// Each formula implies what its name says, and can be made true whenever that
/// holds. So it may be required, but its negation may not.
class ModelEncoder {
public:
  /// With \p UsePolarity, a closure is bounded only from the side that matters.
  ModelEncoder(Circuit &C, const cat::Model &M, SymbolicExecution X,
               bool UsePolarity);

  Lit consistent();
  Lit inconsistent();
  /// These two are about the orders that consistent() chose, if any.
  Lit raceFree() { return allPass(cat::Check::Requirement); }
  Lit racy() { return anyFails(cat::Check::Requirement); }
  /// Inconsistent or race-free, whatever orders are chosen.
  Lit neverRacy();
  Lit passes(const cat::Check &Tested) { return test(Tested, !Tested.Negated); }
  Lit fails(const cat::Check &Tested) { return test(Tested, Tested.Negated); }
  /// The order that stands for the last relation said to be acyclic, if any.
  const std::optional<Matrix> &lastWitness() const { return LastWitness; }

private:
  enum Side { Exact, Above, Below, NumSides };
  Side side(Side Wanted) const { return UsePolarity ? Wanted : Exact; }

  const Matrix &value(cat::NodeId Id, Side From);
  Matrix compute(cat::NodeId Id, Side From);
  void solve(const cat::Recursion &System, Side From);
  Lit test(const cat::Check &Tested, bool Holds);
  Lit allPass(cat::Check::Role Role);
  Lit anyFails(cat::Check::Role Role);

  /// Fixes an order node, and returns whether that is a valid choice.
  Lit setOrder(cat::NodeId Id, const Matrix &Total);
  Lit underEveryOrder(size_t Index, Lit (*Claim)(ModelEncoder &));

  Circuit &C;
  const cat::Model &M;
  SymbolicExecution X;
  bool UsePolarity;
  std::vector<std::array<std::optional<Matrix>, NumSides>> Values;
  std::optional<Matrix> LastWitness;
};

} // namespace tmlower
