// The table from functions to their instrumented clones.
#pragma once

#include "runtime/system/Backoff.h"

namespace tmlower::runtime {

struct ListedClone {
  /// Symbol is what the function's name has come to mean, and Definition is the
  /// code that was cloned.
  void *Symbol, *Definition, *Clone;
};

/// One object file with blocks or clones. It lies in that file's own data.
struct LoadedModule {
  const ListedClone *begin() const { return Clones; }
  const ListedClone *end() const { return Clones + Count; }

  /// Link is the pointer that leads here.
  LoadedModule *Next, **Link;
  const ListedClone *Clones;
  Word Count;
};
static_assert(sizeof(LoadedModule) == abi::ModuleWords * sizeof(Word));

struct CloneTable;

struct ModuleList {
  alignas(CacheLine) Atomic<CloneTable *> Clones;
  Atomic<bool> LostClones;
  /// Guards First, and changes to Clones.
  alignas(CacheLine) SpinLock Mutex;
  LoadedModule *First;
};

// The caller of these two holds the mutex.
void listModule(ModuleList &Modules, LoadedModule &New);
/// The module's destructors have run. Its clones are still found for as long as
/// its code is mapped, which at exit is until the end.
void retireModule(ModuleList &Modules, LoadedModule &Old);

/// What to call in place of \p Function. One with no clone is unsafe code, and
/// one that stands for itself is pure.
extern "C" void *__tmlower_find_clone(Thread *T, void *Function);

} // namespace tmlower::runtime
