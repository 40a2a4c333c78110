// Random runs of compiled programs, as the points and links that a proof sees.
#pragma once

#include "cat/Evaluator.h"
#include "confirm/Program.h"
#include "proof/Alphabet.h"

#include <random>

namespace tmlower::test {

/// A mapping with all its rows, and its alphabet.
struct Compiled {
  Compiled(Mapping Given, bool WithLock);
  Compiled(const Compiled &) = delete;

  Mapping Map;
  proof::Alphabet Letters;
};

struct RandomRun {
  static constexpr int None = -1;

  struct Point {
    proof::SiteId Site;
    int Thread = None, Block = None, Row = None;
    /// Its event on each side.
    int Source = None, Target = None;
  };

  /// Unless it \p IsWild, it is coherent, its updates are atomic, and its
  /// transactions are isolated. It need not be one that the target allows.
  RandomRun(const Compiled &Code, std::mt19937 &Random, bool IsWild = false);

  /// Every fact, true or false, with thread 0 as the anchor's.
  proof::Link link(unsigned From, unsigned To) const { return Links[From][To]; }

  ExecutionPair Run;
  /// Those of a thread are in program order.
  std::vector<Point> Points;
  std::vector<std::vector<proof::Link>> Links;
};

} // namespace tmlower::test
