// A retry sleeps through commits that change nothing it read, and wakes at the
// one that does, whichever barrier made the read.
// RUN: each-level %t %{cxx} -std=c++17 %s
#include "Everyday.h"
#include "Sleepers.h"

#include <cstring>
#include <map>

namespace {
struct alignas(64) {
  long Value, Neighbour, Cells[100];
  char Text[40] = "no";
  std::map<int, int> Index;
} Awaited;
alignas(64) long Unrelated;

template <typename Test, typename Action>
void wakesOnlyFor(Test IsReady, Action MakeReady) {
  WatchedThread Waiter([=] {
    atomic {
      if (!IsReady())
        __transaction_retry;
    }
  });
  Waiter.waitUntilAsleep();
  long Before = Waiter.timesAsleep();
  for (int Round = 0; Round < 3000; ++Round) {
    atomic { ++Unrelated; }
    atomic {
      MakeReady();
      __transaction_cancel;
    }
  }
  Waiter.waitUntilAsleep();
  REQUIRE(Waiter.timesAsleep() == Before);
  atomic { MakeReady(); }
}

long sumOfCells() {
  long Sum = 0;
  for (long Cell : Awaited.Cells)
    Sum += Cell;
  return Sum;
}

void losesNoTurn() {
  constexpr int NumThreads = 3, Rounds = 3000;
  static int Turn;
  auto Play = [](int Own) {
    for (int Round = 0; Round < Rounds; ++Round)
      atomic {
        if (Turn % NumThreads != Own)
          __transaction_retry;
        ++Turn;
      }
  };
  std::thread Second(Play, 1), Third(Play, 2);
  Play(0);
  Second.join();
  Third.join();
  REQUIRE(Turn == NumThreads * Rounds);
}
} // namespace

int main() {
  wakesOnlyFor([] { return Awaited.Value == 1; }, [] { Awaited.Value = 1; });
  wakesOnlyFor([] { return ++Awaited.Value + ++Awaited.Neighbour > 9; },
               [] { Awaited.Neighbour = 9; });
  wakesOnlyFor([] { return sumOfCells() > 0; }, [] { Awaited.Cells[99] = 1; });
  wakesOnlyFor([] { return std::strcmp(Awaited.Text, "now") == 0; },
               [] { std::strcpy(Awaited.Text, "now"); });
  wakesOnlyFor([] { return Awaited.Index.count(7); },
               [] { Awaited.Index[7] = 1; });
  losesNoTurn();
}
