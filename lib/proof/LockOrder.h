// The order in which the lock puts two blocks, unless both are in hardware.
#pragma once

#include "proof/Steps.h"

namespace tmlower::proof {

/// The lock is taken by a read-modify-write, and a subscription reads it. With
/// coherence and atomicity, takings and releases then alternate in co: each
/// taking comes just after a release or the initial write, and before its own
/// release.
bool hasOrderingLock(const Alphabet &Letters);

/// From each event of a block to each of a later one, through the lock's
/// events. Of two blocks, one of them locked, one is the later.
PatternId lockOrder(const Alphabet &Letters, Steps &S, Patterns &P);

} // namespace tmlower::proof
