// Says what the picture of a result shows.
#pragma once

#include "picture/Drawing.h"

namespace tmlower {
struct Finding;

picture::Drawing drawingOf(const std::string &Title, const Execution &X);
picture::Drawing drawingOf(const Finding &Found);

} // namespace tmlower
