// NOrec (Dalessandro, Spear and Scott 2010): writes wait for the commit, and
// reads are checked again by value whenever the clock moves. One that must
// write a range in place goes on as a writer of TML.
#pragma once

#include "runtime/algorithms/Tml.h"

namespace tmlower::runtime {

struct NOrec {
  /// Seq_cst: a committer who missed the announcement must not be missed too.
  static void begin(Thread &T) {
    T.Snapshot = waitForEvenClock(*T.Shared, SeqCst);
  }

  [[gnu::noinline]] static bool revalidate(Thread &T) {
    do {
      T.Snapshot = waitForEvenClock(*T.Shared, Acquire);
      for (const ReadEntry &Each : T.Reads)
        if (loadPiece(Each.Address, Each.Size, Acquire) != Each.Value) {
          T.ConflictsOn = Each.Address;
          return false;
        }
    } while (T.Shared->Clock.load(Relaxed) != T.Snapshot);
    T.Announced.store(T.Snapshot, Release);
    return true;
  }

  static bool read(Thread &T, Word Address, Word Size, Word &Value) {
    // If the load acquires a committer's write, it also sees the clock move.
    while (Value = loadPiece(Address, Size, Acquire),
           T.Shared->Clock.load(Relaxed) != T.Snapshot)
      if (!revalidate(T))
        return false;
    newReadEntry(T) = {Address, Value, Size};
    Value = T.Writes.overlay(Address, Size, Value);
    return true;
  }

  static bool write(Thread &T, Word Address, Word Size, Word Value) {
    // Library functions read and write errno in place.
    if (T.DirectReads || Range{Word(T.Errno), sizeof(int)}.holds(Address)) {
      logPiece(T, Address, Size);
      storePiece(Address, Size, Value, Release);
    } else {
      T.Writes.put(Address, Size, Value);
    }
    return true;
  }

  static bool takeClock(Thread &T) {
    while (!T.Shared->Clock.replace(T.Snapshot, T.Snapshot + 1, AcqRel))
      if (!revalidate(T))
        return false;
    ++T.Snapshot;
    return true;
  }

  [[gnu::noinline]] static bool willWrite(Thread &T, Range) {
    if (T.DirectReads)
      return true;
    if (!takeClock(T))
      return false;
    T.Writes.writeBack(
        [&](Word Address, Word Size) { logPiece(T, Address, Size); });
    T.Writes.clear();
    return T.DirectReads = true;
  }

  [[gnu::noinline]] static bool willRead(Thread &T, Range Memory) {
    if (!T.Writes.empty())
      return willWrite(T, Memory);
    return forEachPiece(Memory.Start, Memory.Size, [&](Word Offset, Word Size) {
      Word Unused;
      return read(T, Memory.Start + Offset, Size, Unused);
    });
  }

  /// A value may have changed and changed back while it was being read.
  static bool didRead(Thread &T, Range) {
    return T.Shared->Clock.load(Relaxed) == T.Snapshot;
  }

  static bool commit(Thread &T) {
    if (!T.Writes.empty()) {
      if (!takeClock(T))
        return false;
      T.Writes.writeBack([](Word, Word) {});
    }
    abandon(T);
    return true;
  }

  static void abandon(Thread &T) {
    Tml<true>::abandon(T);
    T.Reads.clear();
    T.Writes.clear();
  }
};

} // namespace tmlower::runtime
