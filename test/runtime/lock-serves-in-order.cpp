// Those who wait for the lock sleep without polling, and get it as they came.
// RUN: %{cxx} -std=c++17 -O1 -pthread -I %S/Inputs/suite %s -o %t && every-method %t
#include "Everyday.h"
#include "Sleepers.h"

#include <list>
#include <vector>

int main() {
  static std::vector<int> Order;
  {
    std::list<WatchedThread> Waiters;
    synchronized {
      for (int Number = 0; Number < 6; ++Number)
        Waiters
            .emplace_back([=] {
              synchronized {
                std::fflush(stdout);
                Order.push_back(Number);
              }
            })
            .waitUntilAsleep();
      long Before = Waiters.back().timesAsleep();
      usleep(50000);
      REQUIRE(Waiters.back().timesAsleep() == Before);
    }
  }
  REQUIRE(Order == std::vector{0, 1, 2, 3, 4, 5});
}
