#include "runtime/core/State.h"

using namespace tmlower;
using namespace tmlower::runtime;

/// Open addressing, read without a lock. An outgrown table is kept for readers.
struct runtime::CloneTable {
  struct Entry {
    Atomic<void *> Original, Clone;
    /// The latest module to retire that had a clone. It may be unmapped.
    Atomic<const LoadedModule *> Retired;
  };

  Entry &find(void *Original) {
    for (Word At = hashOf(Word(Original));; ++At) {
      Entry &Each = Entries[At & (Size - 1)];
      void *Held = Each.Original.load(Acquire);
      if (!Held || Held == Original)
        return Each;
    }
  }
  /// The earlier module is the likelier to stay loaded.
  void addIfNew(void *Original, void *Clone) {
    Entry &Place = find(Original);
    if (!Original || Place.Clone.load(Relaxed))
      return;
    Used += !Place.Original.load(Relaxed);
    Place.Clone.store(Clone, Release);
    Place.Original.store(Original, Release);
  }

  Entry *Entries;
  Word Size, Used;
};

static CloneTable &tableWithRoom(ModuleList &Modules, Word More) {
  CloneTable *Old = Modules.Clones.load(Relaxed);
  Word Needed = 2 * (More + (Old ? Old->Used : 0) + 1);
  if (Old && Needed <= Old->Size)
    return *Old;
  auto *New = mapArray<CloneTable>(1);
  for (New->Size = 256; New->Size < 2 * Needed;)
    New->Size *= 2;
  New->Entries = mapArray<CloneTable::Entry>(New->Size);
  for (Word I = 0; Old && I < Old->Size; ++I)
    if (const CloneTable::Entry &Each = Old->Entries[I];
        Each.Clone.Value || Each.Retired.Value) {
      New->find(Each.Original.Value) = Each;
      ++New->Used;
    }
  Modules.Clones.store(New, Release);
  return *New;
}

static void listClones(ModuleList &Modules, const LoadedModule &Of) {
  CloneTable &Table = tableWithRoom(Modules, 2 * Of.Count);
  for (const ListedClone &Each : Of) {
    Table.addIfNew(Each.Definition, Each.Clone);
    Table.addIfNew(Each.Symbol, Each.Clone);
  }
}

void runtime::listModule(ModuleList &Modules, LoadedModule &New) {
  New.Next = Modules.First;
  New.Link = &Modules.First;
  if (New.Next)
    New.Next->Link = &New.Next;
  Modules.First = &New;
  listClones(Modules, New);
}

/// Tells a retired module from whatever is later mapped in its place.
static LoadedModule **sealOf(const LoadedModule *Retired) {
  return reinterpret_cast<LoadedModule **>(~Word(Retired));
}

void runtime::retireModule(ModuleList &Modules, LoadedModule &Old) {
  *Old.Link = Old.Next;
  if (Old.Next)
    Old.Next->Link = Old.Link;
  Old.Link = sealOf(&Old);
  Modules.LostClones.store(true, Release);
  CloneTable &Table = *Modules.Clones.load(Relaxed);
  for (const ListedClone &Each : Old) {
    void *const Names[] = {Each.Symbol, Each.Definition};
    for (void *Name : Names)
      if (CloneTable::Entry &Place = Table.find(Name); Place.Original.Value) {
        Place.Retired.store(&Old, Release);
        Place.Clone.replace(Each.Clone, nullptr, Release);
      }
  }
}

static CloneTable::Entry *entryOf(const ModuleList &Modules, void *Function) {
  CloneTable *Table = Modules.Clones.load(Acquire);
  CloneTable::Entry *Found = Table ? &Table->find(Function) : nullptr;
  return Found && Found->Original.load(Acquire) == Function ? Found : nullptr;
}

static void *lookUpInRetired(const LoadedModule *Retired, void *Function) {
  void *Clone = nullptr;
  withLoaderLocked([&] {
    if (objectHolding(&Retired->Link).Segments &&
        Retired->Link == sealOf(Retired))
      for (const ListedClone &Each : *Retired)
        if (Each.Symbol == Function || Each.Definition == Function)
          Clone = Each.Clone;
  });
  return Clone;
}

[[gnu::noinline]] static void *lookUpAgain(ModuleList &Modules,
                                           void *Function) {
  // A retired module may have hidden another's clone of the same function.
  if (Modules.LostClones.load(Acquire)) {
    Modules.Mutex.lock();
    for (LoadedModule *Each = Modules.First; Each; Each = Each->Next)
      listClones(Modules, *Each);
    Modules.LostClones.store(false, Release);
    Modules.Mutex.unlock();
  }
  CloneTable::Entry *Found = entryOf(Modules, Function);
  if (!Found)
    return nullptr;
  if (void *Clone = Found->Clone.load(Acquire))
    return Clone;
  const LoadedModule *Retired = Found->Retired.load(Acquire);
  void *Clone = Retired ? lookUpInRetired(Retired, Function) : nullptr;
  if (Retired && !Clone)
    Found->Retired.replace(Retired, nullptr, Relaxed);
  return Clone;
}

extern "C" {
void *runtime::__tmlower_find_clone(Thread *T, void *Function) {
  CloneTable::Entry *Found = entryOf(T->Shared->Modules, Function);
  void *Clone = Found ? Found->Clone.load(Acquire) : nullptr;
  if (!Clone)
    Clone = lookUpAgain(T->Shared->Modules, Function);
  T->Unsafe.LastLookedUp = Function;
  if (!Clone)
    __tmlower_become_irrevocable(T, nullptr);
  else if (Clone == Function)
    enterPure(*T);
  return Clone ? Clone : Function;
}

void *_ITM_getTMCloneSafe(void *Function) {
  if (void *Clone = lookUpAgain(process().Modules, Function))
    return Clone;
  fatalAbout(Function, "this function has no transactional clone");
}
}
