// Allocation inside a transaction: a rollback frees what it allocated, and what
// it freed stays until it has committed.
#pragma once

#include "runtime/core/Eviction.h"
#include "runtime/system/Log.h"

namespace tmlower::runtime {

struct Allocations {
  /// No other thread has seen the latest allocation, so it needs no barriers.
  Range Latest;
  /// Set while a speculative attempt is in the allocator.
  Eviction *Evictable;
  int *Errno;
};

/// What the process has found out about its allocator.
struct AllocatorFacts {
  Atomic<bool> HasBlocks;
  Atomic<uint8_t> KnowsSizes;
};

/// Fills the \p Bytes at \p New from the allocation at \p Old, which may be
/// smaller.
void copyAllocation(Thread &T, void *New, void *Old, Word Bytes);

} // namespace tmlower::runtime
