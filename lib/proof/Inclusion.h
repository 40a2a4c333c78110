// Shows by their form alone that one relation is within another.
#pragma once

#include "cat/Model.h"

namespace tmlower::proof {

/// Whether their form shows that \p Small is within \p Big.
bool isWithin(const cat::Model &M, cat::NodeId Small, cat::NodeId Big);

/// An axiom of \p Given that fails in every execution in which \p Wanted, of
/// the model \p Own, does. Null if none is found.
const cat::Check *strongerAxiom(const cat::Model &Given, const cat::Model &Own,
                                const cat::Check &Wanted);

} // namespace tmlower::proof
