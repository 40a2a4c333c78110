// Gives each thread a column and each event a row, so that few arrows cross.
#pragma once

#include "picture/Arrows.h"

namespace tmlower::picture {

constexpr double RowHeight = 58, EventHeight = 22;

struct Grid {
  /// By thread, and the same in every part.
  std::vector<unsigned> Columns;
  /// By part and event. A thread may start half a row or more below the top.
  std::vector<std::vector<double>> Rows;
};

/// \p Arrows has those of each part.
Grid arrange(const Drawing &Picture,
             const std::vector<std::vector<Arrow>> &Arrows);

} // namespace tmlower::picture
