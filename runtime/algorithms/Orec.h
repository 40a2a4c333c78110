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

struct OrecState {
  static constexpr Word MostRecent = 4096;

  /// The attempt's reads go into the log, and not into Recent.
  bool KeepsAllReads;
  /// The thread's bit in the records, if it has one, and those it has taken.
  Word Bit, Displaced;
  Word RecentCount, CommitsWhenAsked;
  Log<Record *> Owned;
  /// The latest addresses that the attempt has read.
  alignas(CacheLine) Word Recent[MostRecent];
};

/// An attempt never extends its snapshot: a load from before the test of a
/// publication flag would otherwise survive the publication. An old snapshot is
/// only pessimistic, so a thread keeps the time of its last write or conflict.
struct Orec {
  static void begin(Thread &T);
  static bool read(Thread &T, Word Address, Word Size, Word &Value);
  static bool write(Thread &T, Word Address, Word Size, Word Value);
  static bool willRead(Thread &T, Range Memory);
  static bool didRead(Thread &T, Range Memory);
  static bool willWrite(Thread &T, Range Memory);
  static bool commit(Thread &T);
  static void abandon(Thread &T);
};

} // namespace tmlower::runtime
