// A conflict cannot stop a block that a library function calls back from pure code.
// RUN: each-level %t %{cxx} %s
#include <atomic>
#include <cstdlib>
#include <thread>

int Rank[4] = {0, 1, 2, 3};
std::atomic<bool> Stop;

int byRank(const void *One, const void *Other) {
  sched_yield();
  atomic { return Rank[*static_cast<const int *>(One)] - Rank[*static_cast<const int *>(Other)]; }
}

__attribute__((transaction_pure)) int least() {
  int Order[4] = {3, 2, 1, 0};
  std::qsort(Order, 4, sizeof *Order, byRank);
  return Order[0];
}

int main() {
  std::thread Raiser([] {
    for (; !Stop; sched_yield())
      atomic {
        for (int &Each : Rank)
          ++Each;
      }
  });
  int Least = 0;
  for (int Round = 0; Round < 100; ++Round)
    atomic { Least |= least(); }
  Stop = true;
  Raiser.join();
  return Least;
}
