#include "runtime/core/State.h"
#include "runtime/system/LoadedObject.h"

using namespace tmlower;
using namespace tmlower::runtime;

// Each executable and shared library has its own pointers to the state. Symbols
// could not join them: an executable exports none, and libraries may hide
// theirs.
extern "C" {
Atomic<Process *> __tmlower_process;
}
__thread Thread *runtime::__tmlower_own_thread;

/// Looks through one object's notes for a pointer to the state.
static int findInNotes(LoadedObject *Object, size_t, void *Found) {
  struct Note {
    uint32_t NameSize, DataSize, Type;
    char Name[sizeof abi::NoteName];
    int32_t OffsetToPointer;
  };
  for (const LoadedObject::Segment &Each : *Object) {
    if (Each.Type != Each.Notes || Each.Alignment > 4)
      continue;
    Word At = Object->Base + Each.Address, End = At + Each.Size;
    while (At + sizeof(Note) <= End) {
      const Note &N = *reinterpret_cast<const Note *>(At);
      if (N.NameSize == sizeof N.Name &&
          strncmp(N.Name, abi::NoteName, sizeof N.Name) == 0)
        if (Process *State =
                reinterpret_cast<Atomic<Process *> *>(At + N.OffsetToPointer)
                    ->load(Acquire)) {
          *static_cast<Process **>(Found) = State;
          return 1;
        }
      At += offsetof(Note, Name) + ((N.NameSize + 3) & -4) +
            ((N.DataSize + 3) & -4);
    }
  }
  return 0;
}

/// Whoever starts a setuid program must not steer it, or name a file to write.
static const char *setting(const char *Variable) {
  constexpr Word IsPrivileged = 23;
  return __tmlower_auxiliary_value(IsPrivileged) ? nullptr : getenv(Variable);
}

static bool isSet(const char *Variable) {
  const char *Value = setting(Variable);
  return Value && *Value && strcmp(Value, "0") != 0;
}

static Word restartSeed() {
  Word Seed = 0;
  for (const char *Digit = setting("TMLOWER_RESTARTS"); Digit && *Digit;
       ++Digit) {
    if (*Digit < '0' || *Digit > '9')
      fatal("TMLOWER_RESTARTS must be a number, the seed");
    Seed = 10 * Seed + (*Digit - '0');
  }
  return Seed;
}

static void chooseMethod(Process &P) {
  const char *Name = setting("TMLOWER_METHOD");
  bool HasHardware = __tmlower_hardware_attempts() != 0 &&
                     (isSet("TMLOWER_ASSUME_HTM") || __tmlower_has_hardware());
  if (!Name || !*Name || strcmp(Name, "auto") == 0) {
    P.Choice.Chosen.Value = HasHardware ? Method::Hardware : Method::Lock;
    P.Given.Adapts = !HasHardware;
    return;
  }
  int Index = 0;
  while (Index < int(Method::Count) && strcmp(Name, MethodNames[Index]) != 0)
    ++Index;
  if (Index == int(Method::Count))
    fatal("TMLOWER_METHOD must be auto, htm, lock, rwlock, tml-sc, tml-ra, "
          "norec or orec");
  P.Choice.Chosen.Value = Method(Index) == Method::Hardware && !HasHardware
                              ? Method::Lock
                              : Method(Index);
}

[[gnu::noinline]] static void findOrCreate() {
  Process *P = nullptr;
  dl_iterate_phdr(findInNotes, static_cast<void *>(&P));
  if (!P) {
    P = mapArray<Process>(1);
    P->Version = abi::Version;
    P->Given.PrintsStatistics = isSet("TMLOWER_STATS");
    if (isSet("TMLOWER_PROFILE")) {
      P->Choice.Detours.Value = MethodChoice::Profiled;
      openProfile(P->Profile, setting("TMLOWER_PROFILE"));
    }
    P->Given.RestartSeed = restartSeed();
    P->Choice.ClonedBlocks.Value = abi::DestroysShared;
    P->Choice.runWithLog(P->Given.RestartSeed
                             ? abi::EveryBlock
                             : abi::Cancellable | abi::ReachesRollback);
    chooseMethod(*P);
    if (P->Choice.Chosen.Value == Method::Orec || P->Given.Adapts)
      chooseClock(*P);
    if (P->Choice.Chosen.Value == Method::Orec)
      prepareRecords(*P);
  }
  if (P->Version != abi::Version)
    fatal("parts of this program were compiled with different versions of "
          "tmlower");
  __tmlower_process.store(P, Release);
}

Process &runtime::process() {
  if (!__tmlower_process.load(Acquire))
    withLoaderLocked([] { findOrCreate(); });
  return *__tmlower_process.load(Acquire);
}

/// A thread's state outlives it, and passes to the next thread with the same
/// address for errno. A destructor would dangle once its library was unloaded.
[[gnu::noinline, gnu::cold]] static Thread *attachThread() {
  Process &P = process();
  Word Self = Word(__errno_location());
  Thread *Own = nullptr;
  P.forEachThread([&](Thread &T) { Own = T.Entry.Owner == Self ? &T : Own; });
  if (!Own) {
    Own = mapArray<Thread>(1);
    Own->Entry.Owner = Self;
    prepareThread(*Own, P);
    do
      Own->Entry.Next = P.Threads.load(Acquire);
    while (!P.Threads.replace(Own->Entry.Next, Own, SeqCst));
  }
  Own->Memory.Errno = __errno_location();
  return __tmlower_own_thread = Own;
}

[[gnu::always_inline]] Thread *runtime::__tmlower_thread() {
  Thread *Own = __tmlower_own_thread;
  return Own ? Own : attachThread();
}
