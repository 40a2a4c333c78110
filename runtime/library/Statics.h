// Static and thread-local variables that are initialised inside a transaction.
// A guard stays held for as long as a rollback may follow, which resets it.
#pragma once

#include "runtime/system/Backoff.h"
#include "runtime/system/Log.h"

namespace tmlower::runtime {

struct HeldGuard {
  void *Guard;
  enum { Running, Initialised, Threw } State;
};

struct HeldGuards : Log<HeldGuard> {
  /// Lets go of the guards from number \p First on. It is called through a
  /// pointer, so that a C program needs no C++ library.
  void (*End)(Thread &, Word First, bool Commits);
};

struct SharedGuards {
  /// Held while a thread looks at a guard and takes it.
  alignas(CacheLine) SpinLock Taking;
};

} // namespace tmlower::runtime
