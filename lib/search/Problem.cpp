#include "search/Problem.h"

using namespace tmlower;

std::vector<Case> tmlower::casesOf(unsigned Size, const Reductions &Use,
                                   const ThreadPatterns &Patterns,
                                   unsigned Parts) {
  std::vector<Case> Cases;
  for (const Shape &Each :
       Use.Shapes ? allShapes(Size, Patterns) : std::vector{openShape(Size)})
    for (unsigned Part = 0; Part < Parts; ++Part)
      Cases.push_back({Each, Part});
  return Cases;
}
