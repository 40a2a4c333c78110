#include "runtime/core/State.h"

using namespace tmlower;
using namespace tmlower::runtime;

static Word nextRandom(Thread &T) {
  uint64_t Mixed =
      T.Shared->Given.RestartSeed + ++T.Restarts.Drawn * 0x9E3779B97F4A7C15;
  Mixed = (Mixed ^ Mixed >> 31) * 0xBF58476D1CE4E5B9;
  return Word(Mixed >> 24);
}

[[gnu::noinline, gnu::cold]] void runtime::planRestart(Thread &T,
                                                       bool IsFirstAttempt) {
  constexpr Word MostRestarts = 4;
  RestartPlan &Plan = T.Restarts;
  if (IsFirstAttempt)
    Plan = {1 + nextRandom(T) % MostRestarts, 0, 0, Plan.Drawn};
  Plan.Countdown = Plan.Left == 0 ? 0
                   : Plan.Points  ? 1 + nextRandom(T) % Plan.Points
                                  : ~Word(0);
}

[[gnu::noinline, gnu::cold]] static bool restartNow(Thread &T) {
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

[[gnu::always_inline]] bool runtime::restartsHere(Thread &T) {
  return __builtin_expect(T.Restarts.Countdown != 0, 0) &&
         --T.Restarts.Countdown == 0 && restartNow(T);
}

[[gnu::always_inline]] bool runtime::restartsAtEnd(Thread &T) {
  return __builtin_expect(T.Restarts.Countdown != 0, 0) && restartNow(T);
}
