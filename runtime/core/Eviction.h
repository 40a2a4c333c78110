// The allocator may begin a block inside a speculative attempt, which cannot be
// abandoned through the allocator's frames. So the attempt ends there, and
// unwinds later.
#pragma once

#include "runtime/core/Frame.h"

namespace tmlower::runtime {

/// Where a speculative attempt was when its allocator began a block.
struct Eviction {
  Frame *Innermost, *Outermost;
};

void evict(Thread &T);
/// Takes up an evicted attempt, under the lock, so that it can be abandoned.
void returnFromEviction(Thread &T, const Eviction &From);

} // namespace tmlower::runtime
