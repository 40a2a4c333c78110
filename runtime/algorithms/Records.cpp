#include "runtime/core/Transaction.h"

using namespace tmlower;
using namespace tmlower::runtime;

extern "C" {
int open(const char *, int, ...);
long read(int, void *, size_t);
int close(int);
int madvise(void *, size_t, int);
}

/// Linux tells the time by it only if it is steady, and the same on all cores.
static bool kernelTrustsProcessorClock() {
  char Name[8] = "";
  int File = open(
      "/sys/devices/system/clocksource/clocksource0/current_clocksource", 0);
  if (File < 0)
    return false;
  read(File, Name, sizeof Name - 1);
  close(File);
  return strcmp(Name, "tsc\n") == 0;
}

void runtime::prepareRecords(Process &P) {
  if (P.Records)
    return;
  // Each access looks here, so the table should not crowd the TLB.
  constexpr Word HugePage = 2 << 20, Bytes = NumRecords * sizeof(Record);
  constexpr int WantsHugePages = 14;
  Undisturbed Scope;
  Word Start = Word(mapZeroed(Bytes + HugePage));
  P.Records = reinterpret_cast<Record *>(Start + -Start % HugePage);
  madvise(P.Records, Bytes, WantsHugePages);
  P.TrustsProcessorClock =
      __tmlower_has_processor_clock() && kernelTrustsProcessorClock();
}

/// A bit passes on from a thread that has run no block since it was last asked
/// for. What it says of a line holds for any attempt that begins later.
bool runtime::findBitFor(Thread &T) {
  Process &P = *T.Shared;
  Word Number = P.NextBit++ % Process::NumBits;
  if (Thread *Holder = P.ByBit[Number]) {
    Word Commits = Holder->TotalCommits.load(Relaxed);
    if (Commits != Holder->CommitsWhenAsked) {
      Holder->CommitsWhenAsked = Commits;
      return false;
    }
    Holder->Bit = 0;
  }
  P.ByBit[Number] = &T;
  T.Bit = Word(1) << Number;
  T.Snapshot = timeNow(P);
  return true;
}

void runtime::resetClock(Process &P) {
  P.Clock.store(0, Relaxed);
  P.TrustsProcessorClock = false;
  P.ClockWentBack.store(false, Relaxed);
  P.forEachThread([](Thread &Each) { Each.Snapshot = 0; });
  for (Word Number = 0; P.Records && Number < NumRecords; ++Number)
    P.Records[Number].Owner.Value &= Record::Watched;
}
