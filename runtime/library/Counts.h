// The reference counts of shared_ptr, which threads outside any block update
// atomically. Such a thread must never destroy what a rollback will need, so
// while one may follow, a count goes up at once and comes down only at the end.
// The exception is the last reference, which really takes the count to zero.
#pragma once

#include "runtime/system/Platform.h"

namespace tmlower::runtime {

struct Tallies;

/// What a thread's transaction has done to counts.
struct CountChanges {
  Tallies *Made;
  /// Null unless counts wait for the end of the transaction. It says whether it
  /// has put off a destructor.
  bool (*End)(Thread &);
  void (*Revive)(Thread &);
  /// A relaxed block has an unsafe destructor to run before it ends.
  bool OwesDestructor;
};

struct SharedCounts {
  /// How often a rollback has brought an object back to life.
  alignas(CacheLine) Atomic<Word> Revivals;
};

/// One of the two counts of a control block. They follow the address of its
/// virtual table, the strong count first.
struct Reference {
  using Step = void (*)(void *) noexcept;

  Reference weak() const { return {Control, IsOfLibcxx, true}; }
  /// The virtual function that destroys the object, or for the weak count the
  /// control block.
  Step atZero() const {
    return (*static_cast<Step **>(Control))[!IsWeak ? 2 : IsOfLibcxx ? 4 : 3];
  }

  Word bytes() const { return IsOfLibcxx ? sizeof(long) : sizeof(int); }
  template <typename Number = char> Number *address() const {
    return reinterpret_cast<Number *>(Word(Control) + sizeof(Word) +
                                      IsWeak * bytes());
  }
  long load() const {
    return IsOfLibcxx ? address<Atomic<long>>()->load(Acquire) + 1
                      : address<Atomic<int>>()->load(Acquire);
  }
  /// Returns the new count.
  long add(long Amount) const {
    return IsOfLibcxx ? address<Atomic<long>>()->add(Amount, AcqRel) + 1
                      : address<Atomic<int>>()->add(int(Amount), AcqRel);
  }
  bool replace(long Old, long New) const {
    return IsOfLibcxx
               ? address<Atomic<long>>()->replace(Old - 1, New - 1, AcqRel)
               : address<Atomic<int>>()->replace(int(Old), int(New), AcqRel);
  }

  void *Control;
  /// libc++ keeps one less than the count, in a long.
  bool IsOfLibcxx;
  bool IsWeak;
};

/// For code outside blocks: waits out a zero that a rollback may take back.
long settledCount(Reference Strong);

enum class Destruction : int { LeftToCaller, Done, PutOff };

// Instrumented code calls these, and so their stand-ins.
extern "C" {
/// The control block has just been constructed.
void __tmlower_count_starts(const Reference *Strong);
long __tmlower_count_value(const Reference *Strong);
/// Fails if the count is zero.
int __tmlower_count_up(const Reference *Of);
/// Whether that was the last reference.
int __tmlower_count_down(const Reference *Of);
/// Decides who calls atZero(), after the last reference.
Destruction __tmlower_count_destroy(const Reference *Of);
}

} // namespace tmlower::runtime
