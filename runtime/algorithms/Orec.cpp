#include "runtime/core/State.h"

using namespace tmlower;
using namespace tmlower::runtime;

/// Stops, and notes where, at the first line for which \p Visit returns false.
template <typename Visitor>
[[gnu::always_inline]] static inline bool forEachLine(Thread &T, Range Memory,
                                                      Visitor Visit) {
  Word At = Memory.Start;
  Record *Records = T.Shared->Records.Items;
  do
    if (!Visit(Records[At / BytesPerRecord % NumRecords], At)) [[unlikely]] {
      T.Profile.ConflictsOn = At;
      return false;
    }
  while (Memory.Size > 1 && Memory.holds(At = (At | (BytesPerRecord - 1)) + 1));
  return true;
}

static Word ownedBy(Thread &T) { return Word(&T) + Record::Owned; }
static bool isOld(Thread &T, Word Owner) {
  return Owner / Record::Tick <= T.Speculates.Snapshot;
}
static bool hasBit(Thread &T, Record &Of) {
  return Of.Readers.load(SeqCst) & T.Orec.Bit;
}

void Orec::begin(Thread &T) { T.Orec.RecentCount = 0; }

/// The bit stays on a line that is merely too new, for the next attempt.
[[gnu::noinline]] static bool takeBit(Thread &T, Record &Of) {
  // Either a writer sees the bit, or we see the writer.
  Of.Readers.setBits(T.Orec.Bit, SeqCst);
  Word Owner = Of.Owner.load(SeqCst);
  if (!(Owner & Record::Owned))
    return isOld(T, Owner);
  Of.Readers.clearBits(T.Orec.Bit, Relaxed);
  return false;
}

[[gnu::always_inline]] bool Orec::willRead(Thread &T, Range Memory) {
  Word Count = T.Orec.RecentCount;
  bool Stands = forEachLine(T, Memory, [&](Record &Each, Word Address) {
    if (T.Orec.KeepsAllReads) [[unlikely]]
      newReadEntry(T) = {Address, 0, 0};
    else
      T.Orec.Recent[Count++ % OrecState::MostRecent] = Address;
    return hasBit(T, Each) || takeBit(T, Each);
  });
  T.Orec.RecentCount = Count;
  return Stands;
}

/// If a load has acquired another owner's write, our bit has gone.
[[gnu::always_inline]] bool Orec::didRead(Thread &T, Range Memory) {
  return forEachLine(T, Memory,
                     [&](Record &Each, Word) { return hasBit(T, Each); });
}

bool Orec::read(Thread &T, Word Address, Word Size, Word &Value) {
  if (!willRead(T, {Address, 1}))
    return false;
  Value = loadPiece(Address, Size, Acquire);
  return didRead(T, {Address, 1});
}

[[gnu::always_inline]] static inline bool own(Thread &T, Record &Of) {
  Word Before = Of.Owner.load(Relaxed);
  if (Before == ownedBy(T))
    return true;
  if (Before & Record::Owned)
    return false;
  // Only a holder of the lock can tell whom to wake.
  if (Before & Record::Watched)
    return needsLock(T, "a write to what a retry waits on");
  if (!Of.Owner.replace(Before, ownedBy(T), SeqCst))
    return false;
  T.Orec.Owned.append() = &Of;
  Word Readers = Of.Readers.load(SeqCst);
  if (Readers == T.Orec.Bit)
    return true;
  T.Orec.Displaced |= Readers & ~T.Orec.Bit;
  Of.Readers.store(T.Orec.Bit, Relaxed);
  return (Readers & T.Orec.Bit) || isOld(T, Before);
}

[[gnu::always_inline]] bool Orec::willWrite(Thread &T, Range Memory) {
  return forEachLine(T, Memory,
                     [&](Record &Each, Word) { return own(T, Each); });
}

bool Orec::write(Thread &T, Word Address, Word Size, Word Value) {
  if (!willWrite(T, {Address, 1}))
    return false;
  logPiece(T, Address, Size);
  storePiece(Address, Size, Value, Release);
  return true;
}

[[gnu::noinline]] static bool hasKeptItsBits(Thread &T) {
  if (T.Orec.KeepsAllReads) {
    for (const ReadEntry &Each : T.Reads)
      if (!Orec::didRead(T, {Each.Address, 1}))
        return false;
    return true;
  }
  if (T.Orec.RecentCount > OrecState::MostRecent) {
    T.Outermost->Block->ReadsMuch.store(true, Relaxed);
    return false;
  }
  for (Word At = 0; At < T.Orec.RecentCount; ++At)
    if (!Orec::didRead(T, {T.Orec.Recent[At], 1}))
      return false;
  return true;
}

[[gnu::noinline]] static void waitForDisplaced(Thread &T) {
  Stopwatch Waiting(T.Profile);
  T.Lock.Announced.store(LockUser::Releasing, Release);
  for (; T.Orec.Displaced; T.Orec.Displaced &= T.Orec.Displaced - 1) {
    Atomic<Word> &Other =
        T.Shared->Records.ByBit[__builtin_ctzl(T.Orec.Displaced)]
            ->Lock.Announced;
    Word Seen = Other.load(Acquire);
    for (Backoff Patience;
         Seen < LockUser::Releasing && Other.load(Acquire) == Seen;)
      Patience.waitForThread();
  }
}

static void release(Thread &T) {
  if (T.Orec.Displaced)
    waitForDisplaced(T);
  Word Stamp = stampWrites(T) * Record::Tick;
  for (Record *Each : T.Orec.Owned)
    Each->Owner.store(Stamp, Release);
  T.Orec.Owned.clear();
}

/// A writer that has displaced nobody comes before any that has displaced it,
/// as a reader does. Of the others, each would have to come before another.
[[gnu::always_inline]] bool Orec::commit(Thread &T) {
  if (T.Orec.Displaced) {
    fence(SeqCst);
    if (!hasKeptItsBits(T))
      return false;
  }
  if (T.Orec.Owned.Size != 0)
    release(T);
  T.Reads.clear();
  return true;
}

/// An abandoned writer waits too, since the bits that it took stay gone.
void Orec::abandon(Thread &T) {
  if (T.Orec.Displaced)
    fence(SeqCst);
  if (T.Orec.Owned.Size != 0)
    release(T);
  else
    T.Speculates.Snapshot = timeNow(*T.Shared);
  T.Reads.clear();
}
