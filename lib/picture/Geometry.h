// Shapes on a page, in points, with y growing downwards.
#pragma once

#include <array>
#include <cmath>
#include <string_view>
#include <vector>

namespace tmlower::picture {

struct Point {
  double X = 0, Y = 0;

  Point operator+(Point Other) const { return {X + Other.X, Y + Other.Y}; }
  Point operator-(Point Other) const { return {X - Other.X, Y - Other.Y}; }
  Point operator*(double Factor) const { return {X * Factor, Y * Factor}; }
  double length() const { return std::hypot(X, Y); }
  /// Of length one, and at a right angle.
  Point normal() const { return Point{Y, -X} * (1 / length()); }
};

using Line = std::vector<Point>;

/// Lines that only touch do not cross.
bool crosses(Point A, Point B, Point C, Point D);
unsigned crossings(const Line &First, const Line &Second);
double distance(Point From, const Line &To);

struct Box {
  Point Centre;
  double Width = 0, Height = 0;

  Box grown(double Margin) const {
    return {Centre, Width + 2 * Margin, Height + 2 * Margin};
  }
  bool contains(Point P) const { return overlaps({P}); }
  bool overlaps(const Box &Other) const;
  bool meets(Point A, Point B) const;
  bool meets(const Line &L) const;
  Line outline() const;
};

Box boundsOf(const Line &L);
/// Room for \p Text in any of the fonts that stand in for Helvetica.
Box boxOfText(std::string_view Text, double FontSize);

/// A cubic Bézier curve.
struct Curve {
  std::array<Point, 4> Controls;

  static Curve straight(Point From, Point To);
  Point at(double T) const;
  Curve between(double From, double To) const;
  Line flattened() const;
};

} // namespace tmlower::picture
