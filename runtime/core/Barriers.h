// The reads and writes of instrumented code, where they cannot be direct.
#pragma once

#include "runtime/algorithms/Records.h"

namespace tmlower::runtime {

/// Tells an inline barrier whether its load may stand. Under `orec` it looks at
/// the records. Under other methods it has one that always gives one answer.
struct ReadFilter {
  const Record *Records;
  Word OffsetMask, Bit, RecentMask;
};
static_assert(sizeof(ReadFilter) == abi::FilterWords * sizeof(Word));

struct Filtering {
  ReadFilter Current;
  /// The one record that the filter has under methods other than `orec`.
  Record Open;
};

/// Sets the thread's filter for the way in which its attempt runs.
void chooseFilter(Thread &T);

extern "C" {
void __tmlower_read(Thread *T, void *Into, const void *Address, Word Bytes);
void __tmlower_write(Thread *T, void *Address, const void *From, Word Bytes);
void __tmlower_move(Thread *T, void *To, const void *From, Word Bytes);
void __tmlower_fill(Thread *T, void *To, int Byte, Word Bytes);
/// Readies memory to be read and written in place, or else abandons the
/// attempt.
void __tmlower_will_write(Thread *T, void *Address, Word Bytes);
/// What is read in place after will_read may be garbage, until did_read has
/// returned without abandoning the attempt. No other barrier may come between.
void __tmlower_will_read(Thread *T, const void *Address, Word Bytes);
void __tmlower_did_read(Thread *T, const void *Address, Word Bytes);
}

} // namespace tmlower::runtime
