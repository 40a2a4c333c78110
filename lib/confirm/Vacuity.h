// Guards against a "holds" that is true only because nothing can run.
#pragma once

#include "cat/Model.h"
#include "mapping/Mapping.h"

namespace tmlower {

struct VacuityScope {
  /// Null if there is no source model, as in lock elision.
  const cat::Model *Source;
  const cat::Model &Target;
  bool WithLock;
};

/// Runs small programs that use each row, one thread after another, and throws
/// InputError at the row if a model rules out even that.
void refuseVacuous(const Mapping &Map, const VacuityScope &Scope);

} // namespace tmlower
