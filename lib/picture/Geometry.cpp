#include "picture/Geometry.h"

#include <algorithm>

using namespace tmlower::picture;

static double turn(Point A, Point B, Point C) {
  return (B.X - A.X) * (C.Y - A.Y) - (B.Y - A.Y) * (C.X - A.X);
}

bool tmlower::picture::crosses(Point A, Point B, Point C, Point D) {
  return turn(A, B, C) * turn(A, B, D) < 0 && turn(C, D, A) * turn(C, D, B) < 0;
}

unsigned tmlower::picture::crossings(const Line &First, const Line &Second) {
  unsigned Count = 0;
  for (size_t I = 1; I < First.size(); ++I)
    for (size_t J = 1; J < Second.size(); ++J)
      Count += crosses(First[I - 1], First[I], Second[J - 1], Second[J]);
  return Count;
}

double tmlower::picture::distance(Point From, const Line &To) {
  auto Dot = [](Point A, Point B) { return A.X * B.X + A.Y * B.Y; };
  double LeastSquare = HUGE_VAL;
  for (size_t I = 1; I < To.size(); ++I) {
    Point Step = To[I] - To[I - 1], Off = From - To[I - 1];
    if (double Square = Dot(Step, Step))
      Off = Off - Step * std::clamp(Dot(Off, Step) / Square, 0.0, 1.0);
    LeastSquare = std::min(LeastSquare, Dot(Off, Off));
  }
  return std::sqrt(LeastSquare);
}

bool Box::overlaps(const Box &Other) const {
  Point Apart = Other.Centre - Centre;
  return 2 * std::abs(Apart.X) < Width + Other.Width &&
         2 * std::abs(Apart.Y) < Height + Other.Height;
}

bool Box::meets(Point A, Point B) const {
  Point Size{std::abs(B.X - A.X), std::abs(B.Y - A.Y)};
  // No side of the box separates them, and nor does the line itself.
  return overlaps({(A + B) * 0.5, Size.X, Size.Y}) &&
         2 * std::abs(turn(A, B, Centre)) <= Size.X * Height + Size.Y * Width;
}

bool Box::meets(const Line &L) const {
  return std::ranges::adjacent_find(
             L, [&](Point A, Point B) { return meets(A, B); }) != L.end();
}

Line Box::outline() const {
  Point Falling{Width / 2, Height / 2}, Rising{Width / 2, -Height / 2};
  return {Centre - Falling, Centre + Rising, Centre + Falling, Centre - Rising,
          Centre - Falling};
}

Box tmlower::picture::boundsOf(const Line &L) {
  auto [Left, Right] = std::ranges::minmax(L, {}, &Point::X);
  auto [Top, Bottom] = std::ranges::minmax(L, {}, &Point::Y);
  return {{(Left.X + Right.X) / 2, (Top.Y + Bottom.Y) / 2},
          Right.X - Left.X,
          Bottom.Y - Top.Y};
}

Box tmlower::picture::boxOfText(std::string_view Text, double FontSize) {
  double Ems = 0;
  for (char C : Text)
    if ((C & 0xC0) != 0x80)
      Ems += std::string_view(" .,:fijlrt").find(C) != Text.npos ? 0.38
             : std::string_view("MWmw=").find(C) != Text.npos    ? 0.95
                                                                 : 0.66;
  return {{}, Ems * FontSize, FontSize};
}

Curve Curve::straight(Point From, Point To) {
  Point Third = (To - From) * (1.0 / 3);
  return {{From, From + Third, To - Third, To}};
}

/// De Casteljau's steps, each with its own parameter.
static Point blossom(const Curve &Of, double U, double V, double W) {
  auto Mix = [](Point A, Point B, double T) { return A + (B - A) * T; };
  auto [A, B, C, D] = Of.Controls;
  Point Middle = Mix(B, C, U);
  return Mix(Mix(Mix(A, B, U), Middle, V), Mix(Middle, Mix(C, D, U), V), W);
}

Point Curve::at(double T) const { return blossom(*this, T, T, T); }

Curve Curve::between(double From, double To) const {
  return {{at(From), blossom(*this, From, From, To),
           blossom(*this, From, To, To), at(To)}};
}

Line Curve::flattened() const {
  // Odd, so that no joint falls on what passes exactly midway.
  constexpr int Pieces = 17;
  Line Chord{Controls[0], Controls[3]}, Points;
  if (distance(Controls[1], Chord) + distance(Controls[2], Chord) < 0.5)
    return Chord;
  for (int I = 0; I <= Pieces; ++I)
    Points.push_back(at(double(I) / Pieces));
  return Points;
}
