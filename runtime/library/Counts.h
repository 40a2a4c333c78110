// The reference counts of shared_ptr, which threads outside any block update
// atomically. Such a thread must never destroy what a rollback will need, so
// while one may follow, a count goes up at once and comes down only at the end.
// The exception is the last reference, whose destructor is part of the block.
#pragma once

#include "runtime/system/Log.h"

namespace tmlower::runtime {

struct Tallies;

/// What a thread's transaction has done to counts.
struct CountChanges {
  Tallies *Made;
  /// Null unless counts wait for the end of the transaction. It says whether it
  /// has left an action to drop a last reference.
  bool (*End)(Thread &);
  void (*Revive)(Thread &);
  /// The function of a control block that is destroying its object now, and
  /// those that have turned out unsafe in this transaction.
  void *Destroying;
  Log<void *> UnsafeDestructors;
};

struct SharedCounts {
  /// Odd while a rollback may bring an object back to life.
  alignas(CacheLine) Atomic<Word> Expiries;
};

struct Counter {
  long load() const {
    return IsOfLibcxx ? static_cast<Atomic<long> *>(Address)->load(Acquire) + 1
                      : static_cast<Atomic<int> *>(Address)->load(Acquire);
  }
  /// Returns the new count.
  long add(long Amount) const {
    return IsOfLibcxx
               ? static_cast<Atomic<long> *>(Address)->add(Amount, AcqRel) + 1
               : static_cast<Atomic<int> *>(Address)->add(int(Amount), AcqRel);
  }
  bool replace(long Old, long New) const {
    return IsOfLibcxx
               ? static_cast<Atomic<long> *>(Address)->replace(Old - 1, New - 1,
                                                               AcqRel)
               : static_cast<Atomic<int> *>(Address)->replace(int(Old),
                                                              int(New), AcqRel);
  }
  Word bytes() const { return IsOfLibcxx ? sizeof(long) : sizeof(int); }

  void *Address;
  /// libc++ keeps one less than the count, in a long.
  bool IsOfLibcxx;
};

/// One of the two counts of a control block.
struct Reference {
  Counter Count;
  bool IsWeak;
  void *Control;
  /// Drops such a reference, as code outside a block does.
  void (*Release)(void *Control);
};

/// For code outside blocks: waits out a zero that a rollback may take back.
long settledCount(Counter Count);

// Instrumented code calls these, and so their stand-ins.
extern "C" {
/// The control block has just been constructed.
void __tmlower_count_starts(const Reference *Of);
long __tmlower_count_value(const Reference *Of);
/// Fails if the count is zero.
int __tmlower_count_up(const Reference *Of);
/// Whether it was the last, and the caller is to call \p Next. It then
/// passes on to the second function what has been stored at \p Outer.
int __tmlower_count_down(const Reference *Of, void *Next, void **Outer);
void __tmlower_count_destroyed(void *Outer);
}

} // namespace tmlower::runtime
