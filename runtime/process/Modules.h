// The table from functions to their instrumented clones, as modules are loaded
// and unloaded.
#pragma once

#include "runtime/system/Backoff.h"

namespace tmlower::runtime {

struct CloneTable;
struct LoadedModule;

struct ModuleList {
  alignas(CacheLine) Atomic<CloneTable *> Clones;
  Atomic<bool> LostClones;
  /// Guards First, and changes to Clones.
  alignas(CacheLine) SpinLock Mutex;
  LoadedModule *First;
};

/// What to call in place of \p Function. One with no clone is unsafe code, and
/// one that stands for itself is pure.
extern "C" void *__tmlower_find_clone(Thread *T, void *Function);

} // namespace tmlower::runtime
