// Reads a closed walk as a program, and as text.
#pragma once

#include "encoding/Sketch.h"
#include "proof/Saturation.h"

namespace tmlower {

/// A few ways to arrange the source's operations on the walk, as far apart as
/// its edges let them be. \p Map is null unless they are compiled.
std::vector<Sketch> sketchesOf(const proof::Walk &Closed,
                               const proof::Alphabet &Letters,
                               const Mapping *Map);

/// A line for each of its events but the fences inside rows, and then one for
/// each edge between them.
std::vector<std::string> describeWalk(const proof::Walk &Closed,
                                      const proof::Alphabet &Letters,
                                      const Architecture &Language);

} // namespace tmlower
