// Recognises, by their form alone, relations that have rules of their own.
#pragma once

#include "proof/Bounds.h"

namespace tmlower::proof {

/// The operands of a chain of ";", or else the node itself.
std::vector<cat::NodeId> factorsOf(const cat::Model &M, cat::NodeId Id);

/// "Around; Inner; Around", where Around is "Classes" or "Classes?", and
/// Classes is transitive.
struct Lift {
  cat::NodeId Around, Inner, Classes;
};
std::optional<Lift> asLift(const cat::Model &M, const Bounds &Kinds,
                           cat::NodeId Id);

/// R, if the node is "R?".
std::optional<cat::NodeId> asOptional(const cat::Model &M, cat::NodeId Id);
/// H, if the node is "H*".
std::optional<cat::NodeId> asStar(const cat::Model &M, cat::NodeId Id);

/// Whether "Id; Classes" is within Id, where Classes is that of a Lift.
bool absorbs(const cat::Model &M, const Bounds &Kinds, cat::NodeId Id,
             cat::NodeId Classes);

/// The operands of a chain of "|", or else the node itself.
std::vector<cat::NodeId> alternativesOf(const cat::Model &M, cat::NodeId Id);

/// Whether it is "Kept \ Removed".
bool isWithout(const cat::Model &M, cat::NodeId Id, Base Kept, Base Removed);

/// Whether its form shows that it includes "Relation \ int".
bool listsExternal(const cat::Model &M, cat::NodeId Id, Base Relation);

/// Whether it is within "po & loc; [Writes]; po & loc".
bool passesWrite(const cat::Model &M, const Bounds &Kinds, cat::NodeId Id,
                 const SiteSet &Writes);

} // namespace tmlower::proof
