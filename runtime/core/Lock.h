// The fallback lock. It is the writer's side of a reader-writer lock, whose
// readers are the attempts that run beside each other.
#pragma once

#include "runtime/system/Platform.h"

namespace tmlower::runtime {

struct LockQueue {
  Atomic<unsigned> Tickets, Turn, Sleepers;
};

struct GlobalLock {
  bool isHeld(Order How) const { return __atomic_load_n(&Held, How) != 0; }

  /// Only the mapping's sequences change this word.
  alignas(CacheLine) unsigned Held;
  alignas(CacheLine) LockQueue Queue;
  alignas(CacheLine) Atomic<unsigned> ClaimantSleeps;
  /// Waiters leave the holder alone until they claim the lock.
  Atomic<bool> IsPatient;
  /// This is the child of a fork in another thread's block, which never ends.
  bool LostABlock;
};

struct LockUser {
  /// A thread that is Releasing has only its ownership records to give up.
  static constexpr Word Idle = ~Word(0), Releasing = Idle - 1;

  bool IsQueued;
  Word AttemptsBegun;
  /// Idle or Releasing. Otherwise, under TML and NOrec, a clock value no later
  /// than the thread's snapshot, and under the others the attempt's number.
  alignas(CacheLine) Atomic<Word> Announced;
};

/// Takes the lock, and waits for the attempts that run beside it.
void lockOutOthers(Thread &T);
/// What is left of lockOutOthers after one try for the lock.
void waitUntilAlone(Thread &T, bool HasLock);
/// Whether the method in force lets attempts run beside each other.
bool othersMayBeAnnounced(const Process &P);
/// Queues for a lock that is held or claimed, and takes it.
void waitForLock(Thread &T);
/// False if the lock is held for so long that the block had better queue for
/// it.
bool waitUntilFree(Thread &T);
void unlock(Process &P);
void wakeClaimant(Process &P);
/// Whether a waiter or a fork is to have the lock before any newcomer.
bool isClaimed(const Process &P);

Word nextAttempt(Thread &T);
/// Shows \p Mark to whoever takes the lock. False if the lock is already held.
bool tryToAnnounce(Thread &T, Word Mark);

/// Makes this the only transaction, or else abandons the attempt. \p Why is for
/// the profile.
bool becomeAlone(Thread &T, const char *Why);
/// Abandons the attempt, for the next to take the lock. Returns false.
bool needsLock(Thread &T, const char *Why);

} // namespace tmlower::runtime
