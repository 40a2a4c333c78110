#include "runtime/core/State.h"

using namespace tmlower;
using namespace tmlower::runtime;

[[gnu::noinline, gnu::cold]] void runtime::evict(Thread &T) {
  *T.Memory.Evictable = {T.Innermost, T.Outermost};
  T.Memory.Evictable = nullptr;
  T.Shared->Allocator.HasBlocks.store(true, Relaxed);
  restoreMemory(T, *T.Outermost);
  for (Frame *F = T.Innermost; F; F = F->Outer)
    F->UndoSize = 0;
  if (T.Runs > Method::RwLock)
    withAlgorithm(T.Runs, [&](auto A) { A.abandon(T); });
  endAttempt(T, T.Runs);
}

void runtime::returnFromEviction(Thread &T, const Eviction &From) {
  lockOutOthers(T);
  T.Runs = Method::Lock;
  T.Innermost = From.Innermost;
  T.Outermost = From.Outermost;
  T.Logging = true;
  T.Unsafe.Count = 0;
  T.fail(Cause::NeedsLock);
}
