#include "picture/Router.h"

#include <algorithm>
#include <tuple>

using namespace tmlower::picture;

/// What it costs to make text unreadable, which nothing else comes near.
constexpr double PerTextHit = 10000;

namespace {
/// How far the two inner control points leave the straight line.
struct Bend {
  double First, Second;
  /// How far along the line they are, from its nearer end.
  double Along;

  double cost() const {
    return (std::abs(First) + std::abs(Second)) / 4 +
           std::abs(First - Second) / 3 + (Along < 0.3) * 10;
  }
};
} // namespace

static const std::vector<Bend> &bendsByCost() {
  static const std::vector<Bend> All = [] {
    std::vector<double> Sizes{0};
    for (double Size : {18, 32, 48, 70, 100, 135, 175, 230})
      Sizes.insert(Sizes.end(), {Size, -Size});
    std::vector<Bend> Bends;
    for (double Along : {1.0 / 3, 0.05})
      for (double First : Sizes)
        for (double Second : Sizes)
          Bends.push_back({First, Second, Along});
    std::ranges::sort(Bends, {}, [](const Bend &Each) {
      return std::tuple(Each.cost(), -Each.First, -Each.Second);
    });
    return Bends;
  }();
  return All;
}

/// Where \p Path leaves \p Around, going from parameter \p Inside to the
/// middle.
static double rim(const Curve &Path, const Box &Around, double Inside) {
  double Outside = 0.5;
  while (std::abs(Outside - Inside) > 1e-4) {
    double Middle = (Inside + Outside) / 2;
    (Around.contains(Path.at(Middle)) ? Inside : Outside) = Middle;
  }
  return Outside;
}

static Curve bent(const Box &From, const Box &To, const Bend &By) {
  constexpr double LoopWidth = 20;
  Point Start = From.Centre, End = To.Centre, Way = End - Start;
  Curve Path;
  if (Way.length() > 0) {
    Path = {{Start, Start + Way * By.Along + Way.normal() * By.First,
             End - Way * By.Along + Way.normal() * By.Second, End}};
  } else {
    double Reach = std::copysign(From.Width * 2 / 3 + 2 * LoopWidth, By.First);
    Path = {{Start, Start + Point{Reach, -LoopWidth},
             Start + Point{Reach, LoopWidth}, End}};
  }
  return Path.between(rim(Path, From.grown(1), 0), rim(Path, To.grown(1), 1));
}

double Router::costOfPath(const Curve &Path, const Box &From, const Box &To,
                          double Enough) const {
  constexpr double PerFrameEntered = 50, PerCrossing = 35, PerFaintCrossing = 4,
                   PerPointShared = 30;
  constexpr double Near = 6;
  Line Points = Path.flattened();
  Box Reach = boundsOf(Points).grown(Near + 1);
  double Total = 0;
  for (const Box &Each : Texts) {
    if (!Each.overlaps(Reach))
      continue;
    bool IsEnd = Each.contains(From.Centre) || Each.contains(To.Centre);
    Total += PerTextHit * (IsEnd ? Each : Each.grown(Near)).meets(Points);
  }
  for (const Box &Each : Frames) {
    unsigned Needed = Each.contains(From.Centre) != Each.contains(To.Centre);
    Total += PerFrameEntered * (crossings(Points, Each.outline()) > Needed);
  }
  for (const auto &[Each, Bounds, IsFaint] : Lines) {
    if (Total >= Enough)
      break;
    if (!Bounds.overlaps(Reach))
      continue;
    Total +=
        (IsFaint ? PerFaintCrossing : PerCrossing) * crossings(Points, Each);
    // Any crossing comes near once; two points mean that they run together.
    int Shared = 0;
    for (double T : {0.0, 0.15, 0.3, 0.5, 0.7, 0.85, 1.0})
      Shared += distance(Path.at(T), Each) < Near;
    Total += PerPointShared * std::max(0, Shared - 1);
  }
  return Total;
}

Curve Router::route(const Box &From, const Box &To) {
  Curve Best;
  double Least = HUGE_VAL;
  for (const Bend &Each : bendsByCost()) {
    if (Each.cost() >= Least)
      break;
    Curve Path = bent(From, To, Each);
    double Cost = Each.cost() + costOfPath(Path, From, To, Least - Each.cost());
    if (Cost < Least)
      std::tie(Best, Least) = std::pair(Path, Cost);
  }
  addLine(Best.flattened(), /*IsFaint=*/false);
  return Best;
}

double Router::costOfLabel(const Box &Label) const {
  constexpr double PerLineHit = 200, PerLineNear = 15, PerFrameHit = 60;
  double Total = 0;
  for (const Box &Each : Texts)
    Total += PerTextHit * Label.grown(2).overlaps(Each);
  for (const auto &[Each, Bounds, IsFaint] : Lines)
    if (Label.grown(8).overlaps(Bounds))
      Total += PerLineHit * Label.grown(1).meets(Each) +
               PerLineNear * Label.grown(8).meets(Each);
  for (const Box &Each : Frames)
    Total += PerFrameHit * Label.grown(1).meets(Each.outline());
  return Total;
}

Point Router::placeLabel(const Curve &Path, Box Size) {
  constexpr int Places = 20;
  Box Best;
  double Least = HUGE_VAL;
  for (int I = 1; I < Places; ++I)
    for (double Gap : {3, -3, 12, -12}) {
      double T = double(I) / Places;
      Point Out = (Path.at(T + 0.01) - Path.at(T)).normal();
      double Reach =
          (std::abs(Out.X) * Size.Width + std::abs(Out.Y) * Size.Height) / 2;
      Size.Centre = Path.at(T) + Out * (Gap + std::copysign(Reach, Gap));
      double Cost =
          costOfLabel(Size) + 20 * std::abs(T - 0.5) + 8 * std::abs(Gap);
      if (Cost < Least - 0.01)
        std::tie(Best, Least) = std::pair(Size, Cost);
    }
  addText(Best);
  return Best.Centre;
}
