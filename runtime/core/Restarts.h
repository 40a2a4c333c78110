// TMLOWER_RESTARTS: abandons attempts at seeded points, so that a test on one
// thread runs the paths that otherwise need a conflict. A block's first such
// attempt runs to its end and counts its points, and the rest stop at one of
// them.
#pragma once

#include "runtime/system/Platform.h"

namespace tmlower::runtime {

struct RestartPlan {
  Word Left, Points;
  /// Zero unless this attempt is to be abandoned.
  Word Countdown;
  /// How many random numbers the thread has used.
  Word Drawn;
};

void planRestart(Thread &T, bool IsFirstAttempt);
/// Passes one point. True if that has abandoned the attempt.
bool restartsHere(Thread &T);
/// Passes the last point: the commit, a cancel, or the first unsafe step. True
/// if that has abandoned the attempt.
bool restartsAtEnd(Thread &T);

} // namespace tmlower::runtime
