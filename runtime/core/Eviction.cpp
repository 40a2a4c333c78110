// The allocator may begin a block inside a speculative attempt, which cannot be
// abandoned through the allocator's frames. So it ends there, and unwinds
// later.
#include "runtime/core/Transaction.h"

using namespace tmlower;
using namespace tmlower::runtime;

[[gnu::noinline, gnu::cold]] void runtime::evict(Thread &T) {
  *T.Evictable = {T.Innermost, T.Outermost};
  T.Evictable = nullptr;
  T.Shared->AllocatorHasBlocks.store(true, Relaxed);
  restoreMemory(T, *T.Outermost);
  for (Frame *F = T.Innermost; F; F = F->Outer)
    F->UndoSize = 0;
  if (T.Runs > Method::RwLock)
    withAlgorithm(T, [&](auto A) { A.abandon(T); });
  endAttempt(T);
}

void runtime::returnFromEviction(Thread &T, const Eviction &From) {
  lockOutOthers(T);
  T.Runs = Method::Lock;
  T.Innermost = From.Innermost;
  T.Outermost = From.Outermost;
  T.Logging = true;
  T.UnsafeSteps = 0;
  T.fail(Cause::NeedsLock);
}
