// The table of ownership records, the threads' bits in it, and its clock.
#pragma once

#include "runtime/core/Profile.h"
#include "runtime/core/Undo.h"

namespace tmlower::runtime {

constexpr Word NumRecords = 1 << 18, BytesPerRecord = 64;

// These three are called with every other thread locked out.
void prepareRecords(Process &P);
/// False if all bits are in use, and the thread is to take the lock instead.
bool findBitFor(Thread &T);
/// Goes on with the counter, from zero.
void resetClock(Process &P);

inline Record &recordOf(const Process &P, Word Address) {
  return P.Records[Address / BytesPerRecord % NumRecords];
}

/// Stops, and notes where, at the first line for which \p Visit returns false.
template <typename Visitor>
[[gnu::always_inline]] inline bool forEachLine(Thread &T, Range Memory,
                                               Visitor Visit) {
  Word At = Memory.Start;
  Record *Records = T.Shared->Records;
  do
    if (!Visit(Records[At / BytesPerRecord % NumRecords], At)) [[unlikely]] {
      T.ConflictsOn = At;
      return false;
    }
  while (Memory.Size > 1 && Memory.holds(At = (At | (BytesPerRecord - 1)) + 1));
  return true;
}

inline Word timeNow(Process &P) {
  return P.TrustsProcessorClock ? __tmlower_processor_clock()
                                : P.Clock.load(Acquire);
}

/// A time later than every snapshot that was taken before. It also renews ours.
inline Word stampWrites(Thread &T) {
  Process &P = *T.Shared;
  if (!P.TrustsProcessorClock)
    return T.Snapshot = P.Clock.add(1, AcqRel);
  Word Now = __tmlower_processor_clock();
  if (Now < T.Snapshot) {
    P.ClockWentBack.store(true, Relaxed);
    return ~Word(0) / Record::Tick;
  }
  return (T.Snapshot = Now) + 1;
}

/// With 32-bit words the counter could wrap, so it starts again well before.
inline bool clockNeedsReset(const Process &P) {
  return sizeof(Word) < 8 ? P.Clock.load(Relaxed) > ~Word(0) / 8
                          : P.ClockWentBack.load(Relaxed);
}

} // namespace tmlower::runtime
