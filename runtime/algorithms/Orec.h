// Ownership records with writes in place, so that writers of different data run
// in parallel. A record covers a cache line, and has a bit for each thread that
// has read the line since another last wrote it (after the biased locks of
// Zhang et al. 2015). The bits stay set between transactions, so a read that
// finds its own writes nothing. A writer takes the others' bits, and keeps the
// record until those threads have left the attempts that they were in. That is
// all the waiting that privatisation needs.
#pragma once

#include "runtime/algorithms/Records.h"

namespace tmlower::runtime {

/// It never extends its snapshot: a load from before the test of a publication
/// flag would otherwise survive the publication. An old snapshot is only
/// pessimistic, so a thread keeps the time of its last write or conflict.
struct Orec {
  static Word ownedBy(Thread &T) { return Word(&T) + Record::Owned; }
  static bool isOld(Thread &T, Word Owner) {
    return Owner / Record::Tick <= T.Snapshot;
  }
  static bool hasBit(Thread &T, Record &Of) {
    return Of.Readers.load(SeqCst) & T.Bit;
  }

  static void begin(Thread &T) { T.RecentCount = 0; }

  /// The bit stays on a line that is merely too new, for the next attempt.
  [[gnu::noinline]] static bool takeBit(Thread &T, Record &Of) {
    // Either a writer sees the bit, or we see the writer.
    Of.Readers.setBits(T.Bit, SeqCst);
    Word Owner = Of.Owner.load(SeqCst);
    if (!(Owner & Record::Owned))
      return isOld(T, Owner);
    Of.Readers.clearBits(T.Bit, Relaxed);
    return false;
  }

  [[gnu::always_inline]] static bool willRead(Thread &T, Range Memory) {
    Word Count = T.RecentCount;
    bool Stands = forEachLine(T, Memory, [&](Record &Each, Word Address) {
      if (T.KeepsAllReads) [[unlikely]]
        newReadEntry(T) = {Address, 0, 0};
      else
        T.Recent[Count++ % Thread::MostRecent] = Address;
      return hasBit(T, Each) || takeBit(T, Each);
    });
    T.RecentCount = Count;
    return Stands;
  }

  /// If a load has acquired another owner's write, our bit has gone.
  [[gnu::always_inline]] static bool didRead(Thread &T, Range Memory) {
    return forEachLine(T, Memory,
                       [&](Record &Each, Word) { return hasBit(T, Each); });
  }

  static bool read(Thread &T, Word Address, Word Size, Word &Value) {
    if (!willRead(T, {Address, 1}))
      return false;
    Value = loadPiece(Address, Size, Acquire);
    return didRead(T, {Address, 1});
  }

  [[gnu::always_inline]] static bool own(Thread &T, Record &Of) {
    Word Before = Of.Owner.load(Relaxed);
    if (Before == ownedBy(T))
      return true;
    if (Before & Record::Owned)
      return false;
    // Only a holder of the lock can tell whom to wake.
    if (Before & Record::Watched)
      return T.needsLock("a write to what a retry waits on");
    if (!Of.Owner.replace(Before, ownedBy(T), SeqCst))
      return false;
    T.OwnedRecords.append() = &Of;
    Word Readers = Of.Readers.load(SeqCst);
    if (Readers == T.Bit)
      return true;
    T.Displaced |= Readers & ~T.Bit;
    Of.Readers.store(T.Bit, Relaxed);
    return (Readers & T.Bit) || isOld(T, Before);
  }

  [[gnu::always_inline]] static bool willWrite(Thread &T, Range Memory) {
    return forEachLine(T, Memory,
                       [&](Record &Each, Word) { return own(T, Each); });
  }

  static bool write(Thread &T, Word Address, Word Size, Word Value) {
    if (!willWrite(T, {Address, 1}))
      return false;
    logPiece(T, Address, Size);
    storePiece(Address, Size, Value, Release);
    return true;
  }

  [[gnu::noinline]] static bool hasKeptItsBits(Thread &T) {
    if (T.KeepsAllReads) {
      for (const ReadEntry &Each : T.Reads)
        if (!didRead(T, {Each.Address, 1}))
          return false;
      return true;
    }
    if (T.RecentCount > Thread::MostRecent) {
      T.Outermost->Block->ReadsMuch.store(true, Relaxed);
      return false;
    }
    for (Word At = 0; At < T.RecentCount; ++At)
      if (!didRead(T, {T.Recent[At], 1}))
        return false;
    return true;
  }

  /// One that has displaced nobody comes before any that has displaced it, as a
  /// reader does. Of the others, each would have to come before another.
  [[gnu::always_inline]] static bool commit(Thread &T) {
    if (T.Displaced) {
      fence(SeqCst);
      if (!hasKeptItsBits(T))
        return false;
    }
    if (T.OwnedRecords.Size != 0)
      release(T);
    T.Reads.clear();
    return true;
  }

  /// The bits are gone even so, and a later writer would not wait for them.
  static void abandon(Thread &T) {
    if (T.Displaced)
      fence(SeqCst);
    if (T.OwnedRecords.Size != 0)
      release(T);
    else
      T.Snapshot = timeNow(*T.Shared);
    T.Reads.clear();
  }

  [[gnu::noinline]] static void waitForDisplaced(Thread &T) {
    Stopwatch Waiting(T);
    T.Announced.store(Thread::Releasing, Release);
    for (; T.Displaced; T.Displaced &= T.Displaced - 1) {
      Atomic<Word> &Other =
          T.Shared->ByBit[__builtin_ctzl(T.Displaced)]->Announced;
      Word Seen = Other.load(Acquire);
      for (Backoff Patience;
           Seen < Thread::Releasing && Other.load(Acquire) == Seen;)
        Patience.waitForThread();
    }
  }

  static void release(Thread &T) {
    if (T.Displaced)
      waitForDisplaced(T);
    Word Stamp = stampWrites(T) * Record::Tick;
    for (Record *Each : T.OwnedRecords)
      Each->Owner.store(Stamp, Release);
    T.OwnedRecords.clear();
  }
};

} // namespace tmlower::runtime
