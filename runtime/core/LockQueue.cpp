// Waiting for the fallback lock. A running thread may take it again and again,
// which keeps its data in one cache, but only for some microseconds. Waiters
// queue, and the first of them then claims the lock, which sends newcomers to
// the back. Who holds the lock is decided by the mapping's sequences alone.
#include "runtime/core/State.h"

using namespace tmlower;
using namespace tmlower::runtime;

static bool tryIfFree(Process &P) {
  if (P.Lock.LostABlock)
    fatal("this process was forked in the middle of another thread's block");
  // A fork goes first. It cannot queue, since it may have to give up.
  return !(P.Choice.Detours.load(Relaxed) & MethodChoice::Forking) &&
         !P.Lock.isHeld(Relaxed) && __tmlower_lock_try(&P.Lock.Held);
}

/// A waiter that looks too often only takes the holder's cache lines away.
static bool lookNowAndThen(Process &P, unsigned FirstRound, unsigned Rounds) {
  for (Backoff Patience(FirstRound); Rounds > 0; --Rounds) {
    Patience.wait();
    if (tryIfFree(P))
      return true;
  }
  return false;
}

static void letHolderRun() {
  constexpr uint64_t Nanoseconds = 15'000;
  // The holder may be another hardware thread of this core.
  constexpr int PausesBetweenLooks = 32;
  for (uint64_t Start = nanoseconds(); nanoseconds() - Start < Nanoseconds;)
    for (int Paused = 0; Paused < PausesBetweenLooks; ++Paused)
      __tmlower_pause();
}

static unsigned channelOf(unsigned Ticket) { return 1u << Ticket % 32; }

static void waitForTurn(LockQueue &Queue, unsigned Ticket) {
  Backoff Patience;
  for (unsigned Turn; (Turn = Queue.Turn.load(Acquire)) != Ticket;)
    if (Ticket - Turn == 1 && Patience.isSpinning()) {
      Patience.wait();
    } else {
      Queue.Sleepers.add(1, SeqCst);
      sleepWhile(&Queue.Turn.Value, Turn, channelOf(Ticket));
      Queue.Sleepers.add(-1, Relaxed);
    }
}

static void claim(Process &P) {
  constexpr unsigned Spins = 300;
  P.Choice.Detours.setBits(MethodChoice::Claimed, Relaxed);
  // A release has no fence, and so may miss a claimant that is falling asleep.
  // It cannot miss one that has slept for a while.
  long Microseconds = 1000;
  for (unsigned Spun = 0; !tryIfFree(P); Spun += Spun < Spins)
    if (Spun < Spins) {
      __tmlower_pause();
    } else {
      P.Lock.ClaimantSleeps.exchange(true, SeqCst);
      sleepWhile(&P.Lock.Held, 1, AnyChannel, Microseconds);
      P.Lock.ClaimantSleeps.store(false, Relaxed);
      Microseconds =
          P.Lock.isHeld(Relaxed) && Microseconds == 1000 ? 1'000'000 : 1000;
    }
  P.Choice.Detours.clearBits(MethodChoice::Claimed, Relaxed);
}

[[gnu::noinline]] void runtime::waitForLock(Thread &T) {
  Process &P = *T.Shared;
  LockQueue &Queue = P.Lock.Queue;
  // A signal handler must not queue behind the code that it has interrupted.
  if (T.Lock.IsQueued) {
    for (Backoff Patience; !tryIfFree(P);)
      Patience.wait();
    return;
  }
  bool IsPatient = P.Lock.IsPatient.load(Relaxed);
  if (!IsPatient && !isClaimed(P) && lookNowAndThen(P, 3, 4))
    return;
  T.Lock.IsQueued = true;
  unsigned Ticket = Queue.Tickets.add(1, Relaxed) - 1;
  waitForTurn(Queue, Ticket);
  if (IsPatient)
    letHolderRun();
  if (!(IsPatient ? tryIfFree(P) : lookNowAndThen(P, 6, 2)))
    claim(P);
  Queue.Turn.exchange(Ticket + 1, SeqCst);
  if (Queue.Sleepers.load(SeqCst))
    wake(&Queue.Turn.Value, channelOf(Ticket + 1));
  T.Lock.IsQueued = false;
}

[[gnu::noinline]] void runtime::wakeClaimant(Process &P) {
  if (P.Lock.ClaimantSleeps.exchange(false, Relaxed))
    wake(&P.Lock.Held);
}
