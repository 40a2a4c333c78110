// TML (Dalessandro et al. 2010): any number of readers, or one writer, who
// makes the clock odd. The release-acquire form is Dalvandi and Dongol's
// (2022).
#pragma once

#include "runtime/core/Undo.h"

namespace tmlower::runtime {

inline Word waitForEvenClock(Process &P, Order How) {
  for (Backoff Patience;; Patience.wait())
    if (Word Now = P.Clock.load(How); Now % 2 == 0)
      return Now;
}

template <bool ReleaseAcquire> struct Tml {
  static constexpr Order order(Order Weak) {
    return ReleaseAcquire ? Weak : SeqCst;
  }

  static void begin(Thread &T) {
    T.Snapshot = waitForEvenClock(*T.Shared, order(Acquire));
    T.HasValidated = false;
  }

  static bool willRead(Thread &, Range) { return true; }

  static bool didRead(Thread &T, Range) {
    Atomic<Word> &Clock = T.Shared->Clock;
    // An acquiring load may have seen a stale clock; an update cannot.
    if (ReleaseAcquire && !T.HasValidated && T.Snapshot % 2 == 0)
      return T.HasValidated = Clock.replace(T.Snapshot, T.Snapshot, AcqRel);
    return Clock.load(order(Relaxed)) == T.Snapshot;
  }

  static bool read(Thread &T, Word Address, Word Size, Word &Value) {
    Value = loadPiece(Address, Size, order(Acquire));
    return didRead(T, {});
  }

  static bool willWrite(Thread &T, Range) {
    if (T.Snapshot % 2 != 0)
      return true;
    if (!T.Shared->Clock.replace(T.Snapshot, T.Snapshot + 1, order(AcqRel)))
      return false;
    ++T.Snapshot;
    return T.DirectReads = true;
  }

  static bool write(Thread &T, Word Address, Word Size, Word Value) {
    if (!willWrite(T, {}))
      return false;
    logPiece(T, Address, Size);
    storePiece(Address, Size, Value, order(Release));
    return true;
  }

  static bool commit(Thread &T) {
    abandon(T);
    return true;
  }

  static void abandon(Thread &T) {
    if (T.Snapshot % 2 != 0)
      T.Shared->Clock.store(++T.Snapshot, order(Release));
  }
};

} // namespace tmlower::runtime
