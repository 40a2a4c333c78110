// What happens as modules are loaded and unloaded: the table from functions to
// their instrumented clones, and the statistics at exit.
#include "Transaction.h"

using namespace tmlower::runtime;

namespace {
struct ClonePair {
  void *Original, *Clone;
};
} // namespace

/// Open addressing, read without a lock. An outgrown table is kept for readers.
struct tmlower::runtime::CloneTable {
  struct Entry {
    Atomic<void *> Original, Clone;
  };

  Entry &find(void *Original) {
    for (Word At = Word(Original) * 0x9E3779B97F4A7C15ull >> 32;; ++At) {
      Entry &Each = Entries[At & (Size - 1)];
      void *Held = Each.Original.load(Acquire);
      if (!Held || Held == Original)
        return Each;
    }
  }
  void add(ClonePair New) {
    Entry &Place = find(New.Original);
    Used += !Place.Original.load(Relaxed);
    Place.Clone.store(New.Clone, Relaxed);
    Place.Original.store(New.Original, Release);
  }

  Entry *Entries;
  Word Size, Used;
  CloneTable *Outgrown;
};

static CloneTable &tableWithRoom(Process &P, Word More) {
  CloneTable *Old = P.Clones.load(Relaxed);
  Word Needed = 2 * (More + (Old ? Old->Used : 0) + 1);
  if (Old && Needed <= Old->Size)
    return *Old;
  auto *New = static_cast<CloneTable *>(allocateZeroed(sizeof(CloneTable)));
  for (New->Size = 16; New->Size < 2 * Needed;)
    New->Size *= 2;
  New->Entries = static_cast<CloneTable::Entry *>(
      allocateZeroed(New->Size * sizeof *New->Entries));
  New->Outgrown = Old;
  for (Word I = 0; Old && I < Old->Size; ++I)
    if (Old->Entries[I].Clone.Value)
      New->add({Old->Entries[I].Original.Value, Old->Entries[I].Clone.Value});
  P.Clones.store(New, Release);
  return *New;
}

template <Word Count>
static void printCounts(const Process &P, const char *Title,
                        Atomic<Word> (Thread::*Counters)[Count],
                        const char *const (&Names)[Count]) {
  dprintf(2, "tmlower: %s:", Title);
  for (Word I = 0; I < Count; ++I) {
    unsigned long Total = 0;
    P.forEachThread(
        [&](Thread &T) { Total += (T.*Counters)[I].load(Relaxed); });
    if (Names[I])
      dprintf(2, " %s=%lu", Names[I], Total);
  }
  dprintf(2, "\n");
}

extern "C" {
void __tmlower_add_module(const ClonePair *Pairs, Word Count, int RollsBack) {
  Process &P = process();
  pthread_mutex_lock(&P.Mutex);
  ++P.Modules;
  if (RollsBack)
    P.AnyRollback.store(true, SeqCst);
  CloneTable &Table = tableWithRoom(P, Count);
  // The earlier module is the likelier to stay loaded.
  for (Word I = 0; I < Count; ++I)
    if (Pairs[I].Original && !Table.find(Pairs[I].Original).Clone.Value)
      Table.add(Pairs[I]);
  pthread_mutex_unlock(&P.Mutex);
}

void __tmlower_remove_module(const ClonePair *Pairs, Word Count) {
  constexpr const char *CauseNames[] = {
      nullptr,         "conflict",     "needs-lock", "cancel",
      "cancel-outer",  "retry",        "restart",    "htm-lock-held",
      "htm-transient", "htm-capacity", "htm-other"};
  Process &P = process();
  pthread_mutex_lock(&P.Mutex);
  for (Word I = 0; I < Count; ++I)
    if (Pairs[I].Original != Pairs[I].Clone)
      P.Clones.Value->find(Pairs[I].Original)
          .Clone.replace(Pairs[I].Clone, nullptr, Relaxed);
  if (--P.Modules == 0 && P.PrintsStatistics) {
    printCounts(P, "commits", &Thread::Commits, MethodNames);
    printCounts(P, "aborts", &Thread::Aborts, CauseNames);
  }
  pthread_mutex_unlock(&P.Mutex);
}

static void *lookUp(const Process &P, void *Function) {
  CloneTable *Table = P.Clones.load(Acquire);
  CloneTable::Entry *Found = Table ? &Table->find(Function) : nullptr;
  return Found && Found->Original.load(Acquire) == Function
             ? Found->Clone.load(Relaxed)
             : nullptr;
}

/// What to call in place of \p Function. One with no clone is unsafe code, and
/// one that stands for itself is pure.
void *__tmlower_find_clone(Thread *T, void *Function) {
  void *Clone = lookUp(*T->Shared, Function);
  if (!Clone)
    __tmlower_become_irrevocable(T);
  else if (Clone == Function)
    becomeAlone(*T);
  return Clone ? Clone : Function;
}

void *_ITM_getTMCloneSafe(void *Function) {
  if (void *Clone = lookUp(process(), Function))
    return Clone;
  fatal("this function has no transactional clone");
}
}
