#include "picture/Grid.h"

#include "picture/Geometry.h"

#include <algorithm>
#include <numeric>
#include <utility>

using namespace tmlower;
using namespace tmlower::picture;

namespace {
/// Judges a grid by how it would look if all arrows were straight.
class Arranger {
public:
  Arranger(const Drawing &Picture,
           const std::vector<std::vector<Arrow>> &Arrows)
      : Picture(Picture), Arrows(Arrows) {
    for (const Drawing::Part &Each : Picture.Parts)
      NumThreads = std::max(NumThreads, Each.Shown->numThreads());
    Start.Columns.resize(NumThreads);
    std::iota(Start.Columns.begin(), Start.Columns.end(), 0);
    for (const Drawing::Part &Each : Picture.Parts) {
      std::vector<double> Next(NumThreads), &Rows = Start.Rows.emplace_back();
      for (const Event &E : Each.Shown->Events)
        Rows.push_back(E.Thread == Event::None ? 0 : Next[E.Thread]++);
    }
  }

  Grid run() {
    constexpr unsigned MostThreadsToPermute = 4;
    Grid Best = improved(Start);
    while (NumThreads <= MostThreadsToPermute &&
           std::ranges::next_permutation(Start.Columns).found)
      keepIfBetter(Best, improved(Start));
    return Best;
  }

private:
  bool keepIfBetter(Grid &Best, const Grid &Other) const {
    if (cost(Other) >= cost(Best) - 1)
      return false;
    Best = Other;
    return true;
  }

  Grid improved(Grid Best) const {
    for (bool Changed = true; std::exchange(Changed, false);)
      for (unsigned Thread = 0; Thread < NumThreads; ++Thread) {
        for (size_t Part = 0; Part < Best.Rows.size(); ++Part)
          for (double Step : {0.5, -0.5, 1.0, -1.0, 1.5, 2.0})
            Changed |= keepIfBetter(Best, moved(Best, Part, Thread, Step));
        for (unsigned Other = 0; Other < Thread; ++Other) {
          Grid Swapped = Best;
          std::swap(Swapped.Columns[Thread], Swapped.Columns[Other]);
          Changed |= keepIfBetter(Best, Swapped);
        }
      }
    return Best;
  }

  Grid moved(Grid G, size_t Part, int Thread, double Step) const {
    const Execution &X = *Picture.Parts[Part].Shown;
    for (unsigned I = 0; I < X.size(); ++I)
      if (X.Events[I].Thread == Thread)
        G.Rows[Part][I] += Step;
    return G;
  }

  /// Costs are in points of an arrow's length.
  double cost(const Grid &G) const {
    constexpr double PerThreadOutOfPlace = 15;
    double Total = 0;
    for (unsigned Thread = 0; Thread < NumThreads; ++Thread)
      Total += (G.Columns[Thread] != Thread) * PerThreadOutOfPlace;
    for (size_t Part = 0; Part < G.Rows.size(); ++Part)
      Total += costOfPart(G, Part);
    return Total;
  }

  double costOfPart(const Grid &G, size_t Part) const {
    constexpr double ColumnWidth = 210, EventWidth = 130;
    constexpr double PerCrossing = 150, PerEventHit = 200, PerRow = 50;
    const Execution &X = *Picture.Parts[Part].Shown;
    const std::vector<double> &Rows = G.Rows[Part];
    if (Rows.empty())
      return 0;
    if (std::ranges::min(Rows) < 0)
      return HUGE_VAL;
    auto At = [&](unsigned I) {
      return Point{G.Columns[X.Events[I].Thread] * ColumnWidth,
                   Rows[I] * RowHeight};
    };
    double Total = std::ranges::max(Rows) * PerRow;
    for (const Arrow &Each : Arrows[Part]) {
      if (X.Events[Each.From].Thread == X.Events[Each.To].Thread)
        continue;
      Point From = At(Each.From), To = At(Each.To);
      Total += (To - From).length();
      for (unsigned I = 0; I < X.size(); ++I)
        if (I != Each.From && I != Each.To && X.Events[I].Thread != Event::None)
          Total += PerEventHit *
                   Box{At(I), EventWidth, EventHeight + 8}.meets(From, To);
      for (const Arrow &Other : Arrows[Part])
        Total += PerCrossing * crosses(From, To, At(Other.From), At(Other.To));
    }
    return Total;
  }

  const Drawing &Picture;
  const std::vector<std::vector<Arrow>> &Arrows;
  unsigned NumThreads = 0;
  Grid Start;
};
} // namespace

Grid picture::arrange(const Drawing &Picture,
                      const std::vector<std::vector<Arrow>> &Arrows) {
  return Arranger(Picture, Arrows).run();
}
