// The counts of commits and aborts, which TMLOWER_STATS prints at exit.
#pragma once

#include "runtime/core/Attempt.h"

namespace tmlower::runtime {

/// Only the thread that owns the counts writes them.
struct Statistics {
  Atomic<Word> TotalCommits, Commits[int(Method::Count)],
      Aborts[int(Cause::Count)];
};

/// Counts an event of the thread that owns the counter.
inline Word bump(Atomic<Word> &Counter) {
  Word New = Counter.load(Relaxed) + 1;
  Counter.store(New, Relaxed);
  return New;
}

void printStatistics(const Process &P);

} // namespace tmlower::runtime
