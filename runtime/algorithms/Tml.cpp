#include "runtime/core/State.h"

using namespace tmlower;
using namespace tmlower::runtime;

Word runtime::waitForEvenClock(Process &P, Order How) {
  for (Backoff Patience;; Patience.wait())
    if (Word Now = P.Clock.load(How); Now % 2 == 0)
      return Now;
}

template <bool ReleaseAcquire> void Tml<ReleaseAcquire>::begin(Thread &T) {
  T.Speculates.Snapshot = waitForEvenClock(*T.Shared, order(Acquire));
  T.Tml.HasValidated = false;
}

template <bool ReleaseAcquire>
bool Tml<ReleaseAcquire>::willRead(Thread &, Range) {
  return true;
}

template <bool ReleaseAcquire>
bool Tml<ReleaseAcquire>::didRead(Thread &T, Range) {
  Atomic<Word> &Clock = T.Shared->Clock;
  // An acquiring load may have seen a stale clock; an update cannot.
  if (ReleaseAcquire && !T.Tml.HasValidated && T.Speculates.Snapshot % 2 == 0)
    return T.Tml.HasValidated = Clock.replace(T.Speculates.Snapshot,
                                              T.Speculates.Snapshot, AcqRel);
  return Clock.load(order(Relaxed)) == T.Speculates.Snapshot;
}

template <bool ReleaseAcquire>
bool Tml<ReleaseAcquire>::read(Thread &T, Word Address, Word Size,
                               Word &Value) {
  Value = loadPiece(Address, Size, order(Acquire));
  return didRead(T, {});
}

template <bool ReleaseAcquire>
bool Tml<ReleaseAcquire>::willWrite(Thread &T, Range) {
  if (T.Speculates.Snapshot % 2 != 0)
    return true;
  if (!T.Shared->Clock.replace(T.Speculates.Snapshot, T.Speculates.Snapshot + 1,
                               order(AcqRel)))
    return false;
  ++T.Speculates.Snapshot;
  return T.DirectReads = true;
}

template <bool ReleaseAcquire>
bool Tml<ReleaseAcquire>::write(Thread &T, Word Address, Word Size,
                                Word Value) {
  if (!willWrite(T, {}))
    return false;
  logPiece(T, Address, Size);
  storePiece(Address, Size, Value, order(Release));
  return true;
}

template <bool ReleaseAcquire> bool Tml<ReleaseAcquire>::commit(Thread &T) {
  abandon(T);
  return true;
}

template <bool ReleaseAcquire> void Tml<ReleaseAcquire>::abandon(Thread &T) {
  if (T.Speculates.Snapshot % 2 != 0)
    T.Shared->Clock.store(++T.Speculates.Snapshot, order(Release));
}

template struct runtime::Tml<false>;
template struct runtime::Tml<true>;
