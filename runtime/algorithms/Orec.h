// Ownership records with writes in place (Felber, Fetzer and Riegel 2008), so
// that writers of different data run in parallel. A record holds twice the time
// of its last write, or its owner's address plus one.
#pragma once

#include "runtime/core/Undo.h"

namespace tmlower::runtime {

namespace orec {
constexpr Word NumRecords = 1 << 18, BytesPerRecord = 16;

inline void prepare(Process &P) {
  if (!P.Records)
    P.Records = mapArray<Atomic<Word>>(NumRecords);
}
} // namespace orec

/// It never extends its snapshot: a load that the optimiser moved above the
/// test of a publication flag would otherwise survive the publication.
struct Orec {
  static Atomic<Word> &recordOf(Thread &T, Word Address) {
    return T.Shared->Records[Address / orec::BytesPerRecord % orec::NumRecords];
  }
  static Word ownedBy(Thread &T) { return Word(&T) + 1; }
  static bool isOld(Thread &T, Word Record) {
    return Record % 2 == 0 && Record / 2 <= T.Snapshot;
  }

  /// Seq_cst: a committer who missed the announcement must not be missed too.
  static void begin(Thread &T) { T.Snapshot = T.Shared->Clock.load(SeqCst); }

  static bool read(Thread &T, Word Address, Word Size, Word &Value) {
    Atomic<Word> &Record = recordOf(T, Address);
    Word Before = Record.load(Acquire);
    if (Before != ownedBy(T) && !isOld(T, Before))
      return false;
    // If it acquires another owner's write, the record shows that too.
    Value = loadPiece(Address, Size, Acquire);
    newReadEntry(T).Address = Address;
    return Record.load(Relaxed) == Before;
  }

  static bool write(Thread &T, Word Address, Word Size, Word Value) {
    Atomic<Word> &Record = recordOf(T, Address);
    if (Word Before = Record.load(Relaxed); Before != ownedBy(T)) {
      if (!isOld(T, Before) || !Record.replace(Before, ownedBy(T), Acquire))
        return false;
      T.OwnedRecords.append() = &Record;
    }
    logPiece(T, Address, Size);
    storePiece(Address, Size, Value, Release);
    return true;
  }

  static void release(Thread &T, Word Time) {
    for (Atomic<Word> *Record : T.OwnedRecords)
      Record->store(2 * Time, Release);
    T.OwnedRecords.clear();
    T.Reads.clear();
  }

  static bool commit(Thread &T) {
    if (T.OwnedRecords.Size != 0) {
      Word Now = T.Shared->Clock.add(1, AcqRel);
      if (Now != T.Snapshot + 1)
        for (const ReadEntry &Each : T.Reads)
          if (Word Record = recordOf(T, Each.Address).load(Relaxed);
              Record != ownedBy(T) && !isOld(T, Record))
            return false;
      T.Snapshot = Now;
    }
    release(T, T.Snapshot);
    return true;
  }

  /// A new time, or a reader could take a value that was undone for an old one.
  static void abandon(Thread &T) {
    release(T, T.OwnedRecords.Size ? T.Shared->Clock.add(1, AcqRel) : 0);
  }
};

} // namespace tmlower::runtime
