// The table of ownership records, the threads' bits in it, and its clock.
#pragma once

#include "runtime/system/Log.h"

namespace tmlower::runtime {

constexpr Word NumRecords = 1 << 18, BytesPerRecord = 64;

/// Orec.h says how records are used.
struct Record {
  enum : Word { Owned = 1, Watched = 2, Tick = 4 };

  Atomic<Word> Readers;
  /// A thread's address, or else the time of the last write.
  Atomic<Word> Owner;
};

struct RecordTable {
  static constexpr Word NumBits = 8 * sizeof(Word);

  Record &of(Word Address) const {
    return Items[Address / BytesPerRecord % NumRecords];
  }

  Record *Items;
  bool TrustsProcessorClock;
  Atomic<bool> ClockWentBack;
  alignas(CacheLine) Thread *ByBit[NumBits];
  Word NextBit;
};

/// This reads a file, and so is called at start-up.
void chooseClock(Process &P);
Word timeNow(Process &P);
/// A time later than every snapshot that was taken before. It also renews ours.
Word stampWrites(Thread &T);
/// With 32-bit words the counter could wrap, so it starts again well before.
bool clockNeedsReset(const Process &P);

// The functions below are called with every other thread locked out.
void prepareRecords(Process &P);
/// False if all bits are in use, and the thread is to take the lock instead.
bool findBitFor(Thread &T);
/// Goes on with the counter, from zero.
void resetClock(Process &P);

} // namespace tmlower::runtime
