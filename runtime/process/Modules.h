// The table from functions to their instrumented clones, as modules are loaded
// and unloaded.
#pragma once

#include "runtime/system/Platform.h"

namespace tmlower::runtime {

struct CloneTable;
struct LoadedModule;

struct ModuleList {
  alignas(CacheLine) Atomic<CloneTable *> Clones;
  Atomic<bool> LostClones;
  /// Guards First, and changes to Clones.
  alignas(CacheLine) PthreadObject Mutex;
  LoadedModule *First;
};

} // namespace tmlower::runtime
