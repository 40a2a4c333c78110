// While a retry sleeps, writers under TML and NOrec take the lock, and under orec those of a line that it read.
// RUN: %{cxx} -std=c++17 -pthread -I %S/../Inputs/suite %s -o %t
// RUN: for method in tml-sc tml-ra norec orec; do TMLOWER_METHOD=$method timeout 60 %t || exit 1; done | FileCheck %s
// CHECK-COUNT-3: before 0, other line 1, same line 1
// CHECK-NEXT: before 0, other line 0, same line 1
#include "Sleepers.h"
#include <cstdio>

extern "C" __attribute__((transaction_pure)) int _ITM_inTransaction();

struct alignas(64) {
  long IsReady, Neighbour;
} Awaited, Unrelated;

/// Under the lock, a block that cannot cancel is irrevocable.
bool takesLock(long &Written) {
  constexpr int Irrevocable = 2;
  atomic { return ++Written, _ITM_inTransaction() == Irrevocable; }
}

int main() {
  std::printf("before %d, ", takesLock(Awaited.Neighbour));
  WatchedThread Waiter([] {
    atomic {
      if (!Awaited.IsReady)
        __transaction_retry;
    }
  });
  Waiter.waitUntilAsleep();
  std::printf("other line %d, ", takesLock(Unrelated.Neighbour));
  std::printf("same line %d\n", takesLock(Awaited.Neighbour));
  atomic { Awaited.IsReady = 1; }
}
