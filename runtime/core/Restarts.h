// TMLOWER_RESTARTS: abandons attempts at seeded points, so that a test on one
// thread runs the paths that otherwise need a conflict. A block's first such
// attempt runs to its end and counts its points, and the rest stop at one of
// them.
#pragma once

#include "runtime/core/Transaction.h"

namespace tmlower::runtime {

inline Word nextRandom(Thread &T) {
  uint64_t Mixed =
      T.Shared->RestartSeed + ++T.RestartsDrawn * 0x9E3779B97F4A7C15;
  Mixed = (Mixed ^ Mixed >> 31) * 0xBF58476D1CE4E5B9;
  return Word(Mixed >> 24);
}

inline void planRestart(Thread &T, bool IsFirstAttempt) {
  constexpr Word MostRestarts = 4;
  RestartPlan &Plan = T.Restarts;
  if (IsFirstAttempt)
    Plan = {1 + nextRandom(T) % MostRestarts, 0, 0};
  Plan.Countdown = Plan.Left == 0 ? 0
                   : Plan.Points  ? 1 + nextRandom(T) % Plan.Points
                                  : ~Word(0);
}

[[gnu::noinline, gnu::cold]] inline bool restartNow(Thread &T) {
  RestartPlan &Plan = T.Restarts;
  if (Plan.Points == 0)
    Plan.Points = ~Plan.Countdown + 1;
  Plan.Countdown = 0;
  if (!canRestart(T))
    return false;
  --Plan.Left;
  T.fail(Cause::Restart);
  return true;
}

/// These say whether they have abandoned the attempt.
[[gnu::always_inline]] inline bool restartsHere(Thread &T) {
  return __builtin_expect(T.Restarts.Countdown != 0, 0) &&
         --T.Restarts.Countdown == 0 && restartNow(T);
}
/// At the last point: the commit, a cancel, or the first unsafe step.
[[gnu::always_inline]] inline bool restartsAtEnd(Thread &T) {
  return __builtin_expect(T.Restarts.Countdown != 0, 0) && restartNow(T);
}

} // namespace tmlower::runtime
