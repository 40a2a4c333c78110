#include "runtime/core/State.h"

using namespace tmlower;
using namespace tmlower::runtime;

/// Seq_cst: a committer who missed the announcement must not be missed too.
void NOrec::begin(Thread &T) {
  T.Speculates.Snapshot = waitForEvenClock(*T.Shared, SeqCst);
}

[[gnu::noinline]] static bool revalidate(Thread &T) {
  do {
    T.Speculates.Snapshot = waitForEvenClock(*T.Shared, Acquire);
    for (const ReadEntry &Each : T.Reads)
      if (loadPiece(Each.Address, Each.Size, Acquire) != Each.Value) {
        T.Profile.ConflictsOn = Each.Address;
        return false;
      }
  } while (T.Shared->Clock.load(Relaxed) != T.Speculates.Snapshot);
  T.Lock.Announced.store(T.Speculates.Snapshot, Release);
  return true;
}

bool NOrec::read(Thread &T, Word Address, Word Size, Word &Value) {
  // If the load acquires a committer's write, it also sees the clock move.
  while (Value = loadPiece(Address, Size, Acquire),
         T.Shared->Clock.load(Relaxed) != T.Speculates.Snapshot)
    if (!revalidate(T))
      return false;
  newReadEntry(T) = {Address, Value, Size};
  Value = T.NOrec.Writes.overlay(Address, Size, Value);
  return true;
}

bool NOrec::write(Thread &T, Word Address, Word Size, Word Value) {
  // Library functions read and write errno in place.
  if (T.DirectReads ||
      Range{Word(T.Memory.Errno), sizeof(int)}.holds(Address)) {
    logPiece(T, Address, Size);
    storePiece(Address, Size, Value, Release);
  } else {
    T.NOrec.Writes.put(Address, Size, Value);
  }
  return true;
}

static bool takeClock(Thread &T) {
  while (!T.Shared->Clock.replace(T.Speculates.Snapshot,
                                  T.Speculates.Snapshot + 1, AcqRel))
    if (!revalidate(T))
      return false;
  ++T.Speculates.Snapshot;
  return true;
}

[[gnu::noinline]] bool NOrec::willWrite(Thread &T, Range) {
  if (T.DirectReads)
    return true;
  if (!takeClock(T))
    return false;
  T.NOrec.Writes.writeBack(
      [&](Word Address, Word Size) { logPiece(T, Address, Size); });
  T.NOrec.Writes.clear();
  return T.DirectReads = true;
}

[[gnu::noinline]] bool NOrec::willRead(Thread &T, Range Memory) {
  if (!T.NOrec.Writes.empty())
    return willWrite(T, Memory);
  return forEachPiece(Memory.Start, Memory.Size, [&](Word Offset, Word Size) {
    Word Unused;
    return read(T, Memory.Start + Offset, Size, Unused);
  });
}

/// A value may have changed and changed back while it was being read.
bool NOrec::didRead(Thread &T, Range) {
  return T.Shared->Clock.load(Relaxed) == T.Speculates.Snapshot;
}

bool NOrec::commit(Thread &T) {
  if (!T.NOrec.Writes.empty()) {
    if (!takeClock(T))
      return false;
    T.NOrec.Writes.writeBack([](Word, Word) {});
  }
  abandon(T);
  return true;
}

void NOrec::abandon(Thread &T) {
  Tml<true>::abandon(T);
  T.Reads.clear();
  T.NOrec.Writes.clear();
}
