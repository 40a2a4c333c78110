// How a retry sleeps until something that it read has changed. It runs once
// more under the lock, noting what it reads, and each later holder of the lock
// compares those values before it lets go (after Wang et al. 2016). Every list
// here is guarded by that lock.
#pragma once

#include "runtime/core/Logs.h"

namespace tmlower::runtime {

/// A thread that waits in a retry.
struct Sleeper {
  enum : unsigned { Spinning, InKernel, Woken };

  Log<ReadEntry> Reads;
  /// The thread has read something by code that is not instrumented.
  bool WakesAtAnyCommit;
  /// Next waits for something else, and NextAlike for just the same.
  Sleeper *Next = nullptr, *NextAlike = nullptr;
  Atomic<unsigned> State = {};
};

struct Sleepers {
  Atomic<Sleeper *> First;
  /// Whether any sleeper wakes at any commit.
  Atomic<bool> WakesAtAnyCommit;
};

struct RetryState {
  /// Code that is not instrumented may have read what a retry would wait on.
  bool ReadsUnseen;
};

/// Call it once the attempt's memory is restored, before its actions are
/// undone.
void prepareToSleep(Thread &T, const Frame &F, Sleeper &Own);
void endAttemptAndSleep(Thread &T, Sleeper &Own);
/// Wakes the sleepers whose reads have changed, if the attempt is alone.
void endAttemptAndWake(Thread &T, bool HasCommitted);
/// Wakes, after a commit beside others, the sleepers that any commit wakes.
void wakeWithoutLock(Thread &T);
/// Makes the writers of `orec` take the lock for what sleepers have read.
void watchRecords(Process &P, bool AreWatched);

} // namespace tmlower::runtime
