// Finds a way for each arrow, and a place for each label, among what is drawn.
#pragma once

#include "picture/Geometry.h"

namespace tmlower::picture {

class Router {
public:
  /// Text, which nothing may cross or cover.
  void addText(const Box &Text) { Texts.push_back(Text); }
  /// An arrow enters one only to reach an event in it, if it can.
  void addFrame(const Box &Frame) { Frames.push_back(Frame); }
  void addLine(const Line &Points, bool IsFaint) {
    Lines.push_back({Points, boundsOf(Points), IsFaint});
  }

  /// From the rim of one event to the rim of another, which it then adds.
  Curve route(const Box &From, const Box &To);
  /// The centre for text of this size beside \p Path, which it then adds.
  Point placeLabel(const Curve &Path, Box Size);

private:
  struct Drawn {
    Line Points;
    Box Bounds;
    /// Crossing it does little harm.
    bool IsFaint;
  };

  double costOfPath(const Curve &Path, const Box &From, const Box &To,
                    double Enough) const;
  double costOfLabel(const Box &Label) const;

  std::vector<Box> Texts, Frames;
  std::vector<Drawn> Lines;
};

} // namespace tmlower::picture
