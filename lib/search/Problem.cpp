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

Statement Problem::statement() const {
  throw InputError("'--events all' is for mapping, elision, compilers, and "
                   "compare without --all");
}

Shape Problem::shapeOf(const Sketch &Operations) const {
  Shape Made;
  for (const std::vector<Sketch::Step> &Thread : Operations.Threads) {
    std::string &Pattern = Made.Threads.emplace_back();
    for (const Sketch::Step &Each : Thread)
      Pattern.append(Each.Events.size(), '.');
  }
  return Made;
}
