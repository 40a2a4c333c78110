// What a transaction leaves to be done at its commit or its rollback.
#pragma once

#include "runtime/core/State.h"

namespace tmlower::runtime {

/// Runs the action at once where no rollback can follow.
void whenCommitted(Thread &T, const Action &Step);
/// Records that \p Step gives back what was just acquired, if a rollback can
/// follow.
void whenUndone(Thread &T, const Action &Step);

/// Runs the actions from number \p First on, after the commit.
void commitActions(Thread &T, Word First);
/// Runs and removes those of a block that is being undone.
void undoActions(Thread &T, const Frame &F);
/// All since \p F began will now stand, so nothing need wait for the commit.
void settle(Thread &T, const Frame &F);
/// Sorted, for anyHolds. The caller releases it.
Log<Range> allocatedSince(Thread &T, const Frame &F);
bool anyHolds(const Log<Range> &Sorted, Word Address);
/// Gives back what the transaction has both acquired and released, if there is
/// enough of it. May abandon the attempt.
void reclaim(Thread &T);
inline void reclaimIfDue(Thread &T) {
  if (T.Acquired > Thread::LeastAllowance + T.Allowance)
    reclaim(T);
}

} // namespace tmlower::runtime
