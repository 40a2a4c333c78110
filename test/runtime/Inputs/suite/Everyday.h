// Tries one step of ordinary code in every way that a block can run it.
#pragma once

#include <cstdio>
#include <cstdlib>
#include <malloc.h>
#include <thread>

#define REQUIRE(...)                                                           \
  ((__VA_ARGS__) ? (void)0                                                     \
                 : (std::fprintf(stderr, "%s:%d: failed: %s\n", __FILE__,      \
                                 __LINE__, #__VA_ARGS__),                      \
                    std::abort()))

inline long bytesInUse() { return long(mallinfo2().uordblks); }

/// A State has step(), and show() to compare it with one that had no blocks.
template <typename State> void commitsAndRollsBack() {
  static State Shared, Plain;
  auto Cancel = [](int Steps) {
    atomic {
      while (Steps-- > 0)
        Shared.step();
      __transaction_cancel;
    }
  };
  Cancel(20);
  REQUIRE(Shared.show() == Plain.show());
  constexpr int Rounds = 200;
  auto Work = [&] {
    for (int Round = 0; Round < Rounds; ++Round) {
      if (Round % 2)
        atomic { Shared.step(); }
      else
        atomic_cancel { Shared.step(); }
      if (Round % 3 == 0)
        Cancel(2);
    }
  };
  std::thread Other(Work);
  Work();
  Other.join();
  for (int Round = 0; Round < 2 * Rounds; ++Round)
    Plain.step();
  REQUIRE(Shared.show() == Plain.show());
  Cancel(2);
  long Before = bytesInUse();
  for (int Round = 0; Round < 1000; ++Round)
    Cancel(1);
  REQUIRE(bytesInUse() - Before < 16000);
  REQUIRE(Shared.show() == Plain.show());
}
