// Defines the runtime's hardware and lock primitives for a target.
#pragma once

#include "mapping/Mapping.h"

namespace tmlower {

class LinkedRuntime;

/// With no mapping the lock is made of C++ atomics.
void definePrimitives(LinkedRuntime &Runtime, const Mapping *Map,
                      bool ForThreadSanitizer);

} // namespace tmlower
