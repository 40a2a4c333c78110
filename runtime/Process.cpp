// Finds or creates the one state of the process, and each thread's own.
#include "Orec.h"

using namespace tmlower;
using namespace tmlower::runtime;

struct runtime::LoadedObject {
  struct Segment {
    uint32_t Type;
#if __SIZEOF_POINTER__ == 8
    uint32_t Flags;
    Word Offset, Address, Physical, FileSize, Size, Alignment;
#else
    Word Offset, Address, Physical, FileSize, Size, Flags, Alignment;
#endif
  };

  Word Base;
  const char *Name;
  const Segment *Segments;
  uint16_t NumSegments;
};

// Each executable and shared library has its own copy of these two. Symbols
// could not join them: an executable exports none, and libraries may hide
// theirs.
extern "C" {
Atomic<Process *> __tmlower_process;
thread_local Thread *__tmlower_own_thread;
}

/// Looks through one object's notes for a pointer to the state.
static int findInNotes(LoadedObject *Object, size_t, void *Found) {
  struct Note {
    uint32_t NameSize, DataSize, Type;
    char Name[sizeof abi::NoteName];
    int32_t OffsetToPointer;
  };
  constexpr uint32_t NoteSegment = 4;
  for (unsigned I = 0; I < Object->NumSegments; ++I) {
    const LoadedObject::Segment &Each = Object->Segments[I];
    if (Each.Type != NoteSegment || Each.Alignment > 4)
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

static bool isSet(const char *Variable) {
  const char *Value = getenv(Variable);
  return Value && *Value && strcmp(Value, "0") != 0;
}

static void chooseMethod(Process &P) {
  const char *Name = getenv("TMLOWER_METHOD");
  bool HasHardware = __tmlower_hardware_attempts() != 0 &&
                     (isSet("TMLOWER_ASSUME_HTM") || __tmlower_has_hardware());
  if (!Name || !*Name || strcmp(Name, "auto") == 0) {
    P.Chosen.Value = HasHardware ? Method::Hardware : Method::Lock;
    P.Adapts = !HasHardware;
    return;
  }
  int Index = 0;
  while (Index < int(Method::Count) && strcmp(Name, MethodNames[Index]) != 0)
    ++Index;
  if (Index == int(Method::Count))
    fatal("TMLOWER_METHOD must be auto, htm, lock, rwlock, tml-sc, tml-ra, "
          "norec or orec");
  P.Chosen.Value = Method(Index) == Method::Hardware && !HasHardware
                       ? Method::Lock
                       : Method(Index);
}

/// Runs inside dl_iterate_phdr, whose lock lets only one module create it.
static int findOrCreate(LoadedObject *, size_t, void *) {
  Process *P = nullptr;
  dl_iterate_phdr(findInNotes, static_cast<void *>(&P));
  if (!P) {
    P = allocateAligned<Process>();
    P->Version = abi::Version;
    P->PrintsStatistics = isSet("TMLOWER_STATS");
    chooseMethod(*P);
    if (P->Chosen.Value == Method::Orec)
      orec::prepare(*P);
  }
  if (P->Version != abi::Version)
    fatal("parts of this program were compiled with different versions of "
          "tmlower");
  __tmlower_process.store(P, Release);
  return 1;
}

Process &runtime::process() {
  if (!__tmlower_process.load(Acquire))
    dl_iterate_phdr(findOrCreate, nullptr);
  return *__tmlower_process.load(Acquire);
}

/// A thread's state outlives it, and passes to the next thread with the same
/// pthread_t. A destructor would dangle once its library was unloaded.
[[gnu::noinline, gnu::cold]] static Thread *attachThread() {
  Process &P = process();
  Word Self = pthread_self();
  Thread *Own = nullptr;
  P.forEachThread([&](Thread &T) { Own = T.Owner == Self ? &T : Own; });
  if (!Own) {
    Own = allocateAligned<Thread>();
    Own->Owner = Self;
    Own->Shared = &P;
    Own->Announced.Value = Thread::Idle;
    do
      Own->Next = P.Threads.load(Acquire);
    while (!P.Threads.replace(Own->Next, Own, SeqCst));
  }
  return __tmlower_own_thread = Own;
}

[[gnu::always_inline]] Thread *runtime::__tmlower_thread() {
  Thread *Own = __tmlower_own_thread;
  return Own ? Own : attachThread();
}
