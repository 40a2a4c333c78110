#include "runtime/core/State.h"

using namespace tmlower;
using namespace tmlower::runtime;

/// Linux tells the time by the processor's clock only if that is steady, and
/// the same on all cores.
static bool kernelTrustsProcessorClock() {
  char Name[8] = "";
  long File = openToRead(
      "/sys/devices/system/clocksource/clocksource0/current_clocksource");
  if (isError(File))
    return false;
  callKernel(SystemCall::Read, File, Word(Name), sizeof Name - 1);
  callKernel(SystemCall::Close, File);
  return strcmp(Name, "tsc\n") == 0;
}

void runtime::prepareRecords(Process &P) {
  if (P.Records.Items)
    return;
  // Each access looks here, so the table should not crowd the TLB.
  constexpr Word HugePage = 2 << 20, Bytes = NumRecords * sizeof(Record);
  constexpr int WantsHugePages = 14;
  Word Start = Word(mapZeroed(Bytes + HugePage));
  P.Records.Items = reinterpret_cast<Record *>(Start + -Start % HugePage);
  callKernel(SystemCall::Madvise, Word(P.Records.Items), Bytes, WantsHugePages);
}

void runtime::chooseClock(Process &P) {
  P.Records.TrustsProcessorClock =
      __tmlower_has_processor_clock() && kernelTrustsProcessorClock();
}

/// A bit passes on from a thread that has run no block since it was last asked
/// for. What it says of a line holds for any attempt that begins later.
bool runtime::findBitFor(Thread &T) {
  Process &P = *T.Shared;
  Word Number = P.Records.NextBit++ % RecordTable::NumBits;
  if (Thread *Holder = P.Records.ByBit[Number]) {
    Word Commits = Holder->Stats.TotalCommits.load(Relaxed);
    if (Commits != Holder->Orec.CommitsWhenAsked) {
      Holder->Orec.CommitsWhenAsked = Commits;
      return false;
    }
    Holder->Orec.Bit = 0;
  }
  P.Records.ByBit[Number] = &T;
  T.Orec.Bit = Word(1) << Number;
  T.Speculates.Snapshot = timeNow(P);
  return true;
}

void runtime::resetClock(Process &P) {
  P.Clock.store(0, Relaxed);
  P.Records.TrustsProcessorClock = false;
  P.Records.ClockWentBack.store(false, Relaxed);
  P.forEachThread([](Thread &Each) { Each.Speculates.Snapshot = 0; });
  for (Word Number = 0; P.Records.Items && Number < NumRecords; ++Number)
    P.Records.Items[Number].Owner.Value &= Record::Watched;
}

Word runtime::timeNow(Process &P) {
  return P.Records.TrustsProcessorClock ? __tmlower_processor_clock()
                                        : P.Clock.load(Acquire);
}

Word runtime::stampWrites(Thread &T) {
  Process &P = *T.Shared;
  if (!P.Records.TrustsProcessorClock)
    return T.Speculates.Snapshot = P.Clock.add(1, AcqRel);
  Word Now = __tmlower_processor_clock();
  if (Now < T.Speculates.Snapshot) {
    P.Records.ClockWentBack.store(true, Relaxed);
    return ~Word(0) / Record::Tick;
  }
  return (T.Speculates.Snapshot = Now) + 1;
}

bool runtime::clockNeedsReset(const Process &P) {
  return sizeof(Word) < 8 ? P.Clock.load(Relaxed) > ~Word(0) / 8
                          : P.Records.ClockWentBack.load(Relaxed);
}
