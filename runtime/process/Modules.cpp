#include "runtime/core/State.h"

using namespace tmlower;
using namespace tmlower::runtime;

namespace {
struct ListedClone {
  /// Symbol is what the function's name has come to mean, and Definition is the
  /// code that was cloned.
  void *Symbol, *Definition, *Clone;
};
} // namespace

struct runtime::LoadedModule {
  /// Link is the pointer that leads here.
  LoadedModule *Next, **Link;
  const ListedClone *Clones;
  Word Count;
};
static_assert(sizeof(LoadedModule) == abi::ModuleWords * sizeof(Word));

/// Open addressing, read without a lock. An outgrown table is kept for readers.
struct runtime::CloneTable {
  struct Entry {
    Atomic<void *> Original, Clone;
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

static CloneTable &tableWithRoom(Process &P, Word More) {
  CloneTable *Old = P.Modules.Clones.load(Relaxed);
  Word Needed = 2 * (More + (Old ? Old->Used : 0) + 1);
  if (Old && Needed <= Old->Size)
    return *Old;
  auto *New = mapArray<CloneTable>(1);
  for (New->Size = 256; New->Size < 2 * Needed;)
    New->Size *= 2;
  New->Entries = mapArray<CloneTable::Entry>(New->Size);
  for (Word I = 0; Old && I < Old->Size; ++I)
    if (Old->Entries[I].Clone.Value)
      New->addIfNew(Old->Entries[I].Original.Value,
                    Old->Entries[I].Clone.Value);
  P.Modules.Clones.store(New, Release);
  return *New;
}

static void listClones(Process &P, const LoadedModule &Of) {
  CloneTable &Table = tableWithRoom(P, 2 * Of.Count);
  for (const ListedClone *Each = Of.Clones; Each != Of.Clones + Of.Count;
       ++Each) {
    Table.addIfNew(Each->Definition, Each->Clone);
    Table.addIfNew(Each->Symbol, Each->Clone);
  }
}

static void *lookUp(const Process &P, void *Function) {
  CloneTable *Table = P.Modules.Clones.load(Acquire);
  CloneTable::Entry *Found = Table ? &Table->find(Function) : nullptr;
  return Found && Found->Original.load(Acquire) == Function
             ? Found->Clone.load(Acquire)
             : nullptr;
}

/// An unloaded module may have hidden another's clone of the same function.
[[gnu::noinline]] static void *lookUpAgain(Process &P, void *Function) {
  if (P.Modules.LostClones.load(Acquire)) {
    P.Modules.Mutex.lock();
    for (LoadedModule *Each = P.Modules.First; Each; Each = Each->Next)
      listClones(P, *Each);
    P.Modules.LostClones.store(false, Release);
    P.Modules.Mutex.unlock();
  }
  return lookUp(P, Function);
}

/// The modules of this executable or library.
static Word OwnModules;

extern "C" {
void __tmlower_add_module(LoadedModule *New, ListedClone *Clones, Word Count,
                          unsigned Flags) {
  Process &P = process();
  LoadedObject Own = OwnModules == 0 ? objectHolding(New) : LoadedObject{};
  // A function that has been overridden keeps its clone to itself.
  for (ListedClone *Each = Clones; Each != Clones + Count; ++Each)
    if (Each->Symbol != Each->Definition && !isStub(Each->Symbol))
      Each->Symbol = Each->Definition;
  P.Modules.Mutex.lock();
  *New = {P.Modules.First, &P.Modules.First, Clones, Count};
  if (New->Next)
    New->Next->Link = &New->Next;
  P.Modules.First = New;
  if (Flags & abi::CalleesNeedLog)
    P.Choice.runWithLog(abi::ReachesUnknown);
  if (Flags & abi::CalleesDestroyShared)
    P.Choice.ClonedBlocks.setBits(abi::AtomicReachesUnknown, SeqCst);
  listClones(P, *New);
  bool IsFirstHere = OwnModules++ == 0;
  if (IsFirstHere)
    P.Symbols.add(Own);
  P.Modules.Mutex.unlock();
  if (IsFirstHere)
    watchForks();
}

void __tmlower_remove_module(LoadedModule *Old) {
  Process &P = process();
  LoadedObject Own = --OwnModules == 0 ? objectHolding(Old) : LoadedObject{};
  if (OwnModules == 0)
    stopWatchingForks();
  P.Modules.Mutex.lock();
  *Old->Link = Old->Next;
  if (Old->Next)
    Old->Next->Link = Old->Link;
  P.Modules.LostClones.store(true, Release);
  CloneTable &Table = *P.Modules.Clones.load(Relaxed);
  for (const ListedClone *Each = Old->Clones; Each != Old->Clones + Old->Count;
       ++Each) {
    Table.find(Each->Symbol).Clone.replace(Each->Clone, nullptr, Release);
    Table.find(Each->Definition).Clone.replace(Each->Clone, nullptr, Release);
  }
  // The profile is printed last, and may name this object's variables.
  if (OwnModules == 0 && !P.Profile.IsWanted)
    P.Symbols.remove(Own);
  bool WasLast = !P.Modules.First;
  P.Modules.Mutex.unlock();
  if (WasLast && P.Given.PrintsStatistics)
    printStatistics(P);
  if (WasLast && P.Profile.IsWanted)
    printProfile(P);
}

void *runtime::__tmlower_find_clone(Thread *T, void *Function) {
  void *Clone = lookUp(*T->Shared, Function);
  if (!Clone)
    Clone = lookUpAgain(*T->Shared, Function);
  T->Unsafe.LastLookedUp = Function;
  if (!Clone)
    __tmlower_become_irrevocable(T, nullptr);
  else if (Clone == Function)
    enterPure(*T);
  return Clone ? Clone : Function;
}

void *_ITM_getTMCloneSafe(void *Function) {
  if (void *Clone = lookUpAgain(process(), Function))
    return Clone;
  fatalAbout(Function, "this function has no transactional clone");
}
}
