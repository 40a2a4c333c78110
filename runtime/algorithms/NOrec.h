// NOrec (Dalessandro, Spear and Scott 2010): writes wait for the commit, and
// reads are checked again by value whenever the clock moves.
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
        if (loadPiece(Each.Address, Each.Size, Acquire) != Each.Value)
          return false;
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
    if (Range{Word(T.Errno), sizeof(int)}.holds(Address)) {
      logPiece(T, Address, Size);
      storePiece(Address, Size, Value, Relaxed);
    } else {
      T.Writes.put(Address, Size, Value);
    }
    return true;
  }

  static bool commit(Thread &T) {
    if (!T.Writes.empty()) {
      while (!T.Shared->Clock.replace(T.Snapshot, T.Snapshot + 1, AcqRel))
        if (!revalidate(T))
          return false;
      T.Writes.writeBack();
      T.Shared->Clock.store(T.Snapshot += 2, Release);
    }
    abandon(T);
    return true;
  }

  static void abandon(Thread &T) {
    T.Reads.clear();
    T.Writes.clear();
  }
};

} // namespace tmlower::runtime
