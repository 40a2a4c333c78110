// Prints the profile at exit, as text or as JSON.
#include "runtime/core/State.h"
#include "runtime/system/Print.h"

using namespace tmlower;
using namespace tmlower::runtime;

extern "C" char *strerror(int);

/// A run that has not ended has added its sleeps, but not yet its time.
static uint64_t costOf(const BlockProfile &Block) {
  return Block.Time > Block.Asleep ? Block.Time - Block.Asleep : 0;
}

[[gnu::cold]] static void merge(BlockProfile &Sum, const BlockProfile &Part) {
  Sum.Runs += Part.Runs;
  for (int I = 0; I < int(Method::Count); ++I)
    Sum.Commits[I] += Part.Commits[I];
  for (int I = 0; I < int(Cause::Count); ++I)
    Sum.Aborts[I] += Part.Aborts[I];
  Sum.Time += Part.Time;
  Sum.Waiting += Part.Waiting;
  Sum.Asleep += Part.Asleep;
  for (const BlockProfile::Conflict &Each : Part.Conflicts)
    if (Each.Count)
      addConflict(Sum, Each);
  for (const BlockProfile::Reason &Each : Part.Reasons)
    if (Each.Count)
      addReason(Sum, Each.Text, Each.Count);
}

/// Gives one profile for each line of source, however many threads and copies
/// have run it.
[[gnu::cold]] static BlockProfile *mergeAll(const Process &P) {
  BlockProfile *All = nullptr;
  P.forEachThread([&](Thread &T) {
    for (BlockProfile *Part = T.Profile.All.load(Acquire); Part;
         Part = Part->Next) {
      BlockProfile *Sum = All;
      while (Sum && strcmp(Sum->Where, Part->Where) != 0)
        Sum = Sum->Next;
      if (!Sum) {
        Sum = mapArray<BlockProfile>(1);
        __builtin_memcpy(Sum->Where, Part->Where, sizeof Sum->Where);
        Sum->Next = All;
        All = Sum;
      }
      merge(*Sum, *Part);
    }
  });
  return All;
}

namespace {
class Report {
public:
  Report(const SymbolFiles &Symbols, long File, bool IsJson)
      : Symbols(Symbols), File(File), IsJson(IsJson) {}

  [[gnu::cold]] void printAll(BlockProfile *All) {
    say("tmlower: profile, costliest block first\n",
        "{\"format\": 1, \"blocks\": [");
    for (bool IsFirst = true; All; IsFirst = false) {
      BlockProfile **Worst = &All;
      for (BlockProfile **Link = &All; *Link; Link = &(*Link)->Next)
        Worst = costOf(**Link) > costOf(**Worst) ? Link : Worst;
      say("", IsFirst ? "\n" : ",\n");
      printBlock(**Worst);
      *Worst = (*Worst)->Next;
    }
    say("", "\n]}\n");
  }

private:
  [[gnu::cold, gnu::noinline]] void say(const char *Text,
                                        const char *Json) const {
    print(File, "%s", IsJson ? Json : Text);
  }

  [[gnu::cold, gnu::noinline]] void quote(const char *Text) const {
    say(Text, "\"");
    for (; IsJson && *Text; ++Text)
      print(File,
            *Text == '"' || *Text == '\\' ? "\\%c"
            : uint8_t(*Text) < ' '        ? "\\u%04x"
                                          : "%c",
            *Text);
    say("", "\"");
  }

  [[gnu::cold, gnu::noinline]] void time(const char *Name,
                                         uint64_t Nanoseconds) const {
    Word Microseconds = Nanoseconds / 1000;
    print(File, IsJson ? ", \"%s_ms\": " : " %s ", Name);
    print(File, IsJson ? "%lu.%03lu" : "%lu.%03lu ms,",
          static_cast<unsigned long>(Microseconds / 1000),
          static_cast<unsigned long>(Microseconds % 1000));
  }

  void open(const char *Title) {
    Heading = Title;
    Items = 0;
    if (IsJson)
      print(File, ", \"%s\": {", Title);
  }
  [[gnu::cold, gnu::noinline]] void item(const char *Name, Word Count) {
    if (Count == 0)
      return;
    if (Items++ != 0)
      say(", ", ", ");
    else if (!IsJson)
      print(File, "  %s: ", Heading);
    quote(Name);
    print(File, IsJson ? ": %lu" : " (%lu)", static_cast<unsigned long>(Count));
  }
  void close() const { say(Items ? "\n" : "", "}"); }

  [[gnu::cold]] void printConflicts(BlockProfile &Block) {
    constexpr int MostShown = 6;
    for (int Shown = 0; IsJson || Shown < MostShown; ++Shown) {
      BlockProfile::Conflict *Most = Block.Conflicts;
      for (BlockProfile::Conflict &Each : Block.Conflicts)
        Most = Each.Count > Most->Count ? &Each : Most;
      if (Most->Count == 0)
        return;
      item(Symbols.nameOfData(Most->Address).Text, Most->Count);
      Most->Count = 0;
    }
  }

  [[gnu::cold]] void printBlock(BlockProfile &Block) {
    say("", "  {\"block\": ");
    quote(Block.Where);
    say(":", "");
    time("time", costOf(Block));
    time("waiting", Block.Waiting);
    time("asleep", Block.Asleep);
    print(File, IsJson ? ", \"runs\": %lu" : " %lu runs\n",
          static_cast<unsigned long>(Block.Runs));
    open("commits");
    for (int I = 0; I < int(Method::Count); ++I)
      item(MethodNames[I], Block.Commits[I]);
    close();
    open("aborts");
    for (int I = 1; I < int(Cause::Count); ++I)
      item(CauseNames[I], Block.Aborts[I]);
    close();
    open("alone");
    for (const BlockProfile::Reason &Each : Block.Reasons)
      item(Each.Text, Each.Count);
    close();
    open("conflicts");
    printConflicts(Block);
    close();
    say("", "}");
  }

  const SymbolFiles &Symbols;
  long File;
  bool IsJson;
  const char *Heading = nullptr;
  Word Items = 0;
};
} // namespace

/// The signal for asynchronous input does nothing on a plain file, and so can
/// mark it.
static constexpr Word SetSignal = 10, GetSignal = 11, UnusualSignal = 59;

[[gnu::cold]] void runtime::openProfile(ProfileOutput &To,
                                        const char *Setting) {
  constexpr Word CurrentFolder = -100, CreateAndCloseOnExec = 0x80241,
                 DuplicateFrom = 1030, OutOfTheWay = 500;
  To.IsWanted = true;
  if (strcmp(Setting, "1") == 0)
    return;
  Word Length = __builtin_strlen(Setting);
  To.Path = mapArray<char>(Length + 1);
  __builtin_memcpy(To.Path, Setting, Length);
  To.File = callKernel(SystemCall::Openat, CurrentFolder, Word(Setting),
                       CreateAndCloseOnExec, 0666);
  if (isError(To.File))
    return;
  if (long Moved =
          callKernel(SystemCall::Fcntl, To.File, DuplicateFrom, OutOfTheWay);
      !isError(Moved)) {
    callKernel(SystemCall::Close, To.File);
    To.File = Moved;
  }
  callKernel(SystemCall::Fcntl, To.File, SetSignal, UnusualSignal);
  To.Mark = callKernel(SystemCall::Fcntl, To.File, GetSignal);
}

[[gnu::cold]] void runtime::printProfile(const Process &P) {
  const ProfileOutput &To = P.Profile;
  bool HasFile = To.Path && !isError(To.File) &&
                 callKernel(SystemCall::Fcntl, To.File, GetSignal) == To.Mark;
  if (HasFile) {
    // The processes of a fork share the descriptor, and each writes its own.
    constexpr Word WaitForLock = 7;
    short WholeFileToWrite[32] = {1};
    callKernel(SystemCall::Fcntl, To.File, WaitForLock, Word(WholeFileToWrite));
    callKernel(SystemCall::Ftruncate, To.File);
    callKernel(SystemCall::Lseek, To.File);
  } else if (To.Path) {
    print(StandardError, "tmlower: cannot write the profile to '%s': %s\n",
          To.Path,
          isError(To.File) ? strerror(int(-To.File))
                           : "the program has closed it");
  }
  Report(P.Symbols, HasFile ? To.File : StandardError, To.Path)
      .printAll(mergeAll(P));
  if (HasFile)
    callKernel(SystemCall::Close, To.File);
}
