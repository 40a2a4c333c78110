// How `auto` chooses without hardware: it tries each method for a moment, keeps
// the one that commits fastest, and now and then tries again.
#pragma once

#include "runtime/system/Platform.h"

namespace tmlower::runtime {

/// What `auto` has measured.
struct alignas(CacheLine) Tuning {
  Atomic<Word> Busy, EpochStart;
  Word CommitsAtStart, Epoch, Rest, Best, Scores[4];
};

/// How seldom a thread reads the clock.
struct ClockLooks {
  Word Last, ToSkip, Skipped;
};

/// Call it every so many commits, outside any transaction.
void adapt(Thread &T);

} // namespace tmlower::runtime
