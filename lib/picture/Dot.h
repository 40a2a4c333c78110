// Writes a picture for Graphviz.
#pragma once

#include "picture/Drawing.h"

namespace tmlower::picture {
std::string writeDot(const Drawing &Picture);
} // namespace tmlower::picture
