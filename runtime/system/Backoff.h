// Waiting for another thread, with no queue.
#pragma once

#include "runtime/system/Kernel.h"

namespace tmlower::runtime {

/// Spins for longer each time, then yields, then sleeps.
class Backoff {
public:
  explicit Backoff(unsigned FirstRound = 0) : Round(FirstRound) {}

  bool isSpinning() const { return Round < SpinRounds; }

  /// For a thread that is about to finish, and so is looked at often.
  [[gnu::noinline]] void waitForThread() {
    constexpr unsigned Looks = 1000;
    if (Looked++ < Looks)
      return __tmlower_pause();
    Round = isSpinning() ? SpinRounds : Round;
    wait();
  }

  [[gnu::noinline]] void wait() {
    constexpr unsigned YieldRounds = 12, LongestSleep = 5;
    if (Round < SpinRounds) {
      for (unsigned I = 0; I < 1u << Round; ++I)
        __tmlower_pause();
    } else if (Round < YieldRounds) {
      callKernel(SystemCall::Yield);
    } else {
      sleepFor(30u << (Round - YieldRounds));
    }
    Round += Round < YieldRounds + LongestSleep;
  }

private:
  static constexpr unsigned SpinRounds = 9;
  unsigned Round, Looked = 0;
};

/// For short and rare work. Zero bytes are a free lock.
struct SpinLock {
  void lock() {
    for (Backoff Patience; IsHeld.exchange(true, Acquire);)
      Patience.wait();
  }
  void unlock() { IsHeld.store(false, Release); }

  Atomic<bool> IsHeld;
};

} // namespace tmlower::runtime
