// Eight threads move money between accounts while counting their transfers.
//
//   clang++-19 -O2 -pthread -fplugin=build/lib/tmlower.so examples/bank.cpp
#include <cstdio>
#include <cstdlib>
#include <random>
#include <thread>
#include <vector>

constexpr int NumThreads = 8, NumAccounts = 16, Opening = 1000;

static long Balance[NumAccounts];
static long Transfers;

static void transfer(int From, int To, long Amount) {
  atomic {
    Balance[From] -= Amount;
    Balance[To] += Amount;
    ++Transfers;
  }
}

static long total() {
  atomic {
    long Sum = 0;
    for (long Each : Balance)
      Sum += Each;
    return Sum;
  }
}

int main(int Argc, char **Argv) {
  long Rounds = Argc > 1 ? std::atol(Argv[1]) : 100000;
  for (long &Each : Balance)
    Each = Opening;

  long BadAudits = 0;
  std::vector<std::thread> Threads;
  for (int Id = 0; Id < NumThreads; ++Id)
    Threads.emplace_back([&, Id] {
      std::minstd_rand Random(Id + 1);
      for (long Round = 0; Round < Rounds; ++Round) {
        transfer(Random() % NumAccounts, Random() % NumAccounts, Random() % 50);
        if (Round % 16 == 0 && total() != NumAccounts * Opening)
          synchronized {
            std::printf("thread %d saw money go missing\n", Id);
            ++BadAudits;
          }
      }
    });
  for (std::thread &Each : Threads)
    Each.join();

  std::printf("%ld transfers, total %ld\n", Transfers, total());
  return BadAudits != 0 || Transfers != NumThreads * Rounds ||
         total() != NumAccounts * Opening;
}
