// `orec` has a bit for only 64 threads at once, and passes them on.
// RUN: %{cxx} -std=c++17 -O2 -pthread -I %S/Inputs/suite %s -o %t && every-method %t
#include "Everyday.h"

#include <pthread.h>
#include <vector>

constexpr int NumThreads = 150, NumAccounts = 64;
struct alignas(64) Account {
  long Balance;
} Accounts[NumAccounts];
pthread_barrier_t AllStarted;

static void work(unsigned Seed) {
  for (int Round = 0; Round < 300; ++Round) {
    if (Round % 100 == 0)
      pthread_barrier_wait(&AllStarted);
    int From = rand_r(&Seed) % NumAccounts, To = rand_r(&Seed) % NumAccounts;
    long Sum = 0;
    atomic {
      --Accounts[From].Balance;
      ++Accounts[To].Balance;
    }
    atomic {
      for (const Account &Each : Accounts)
        Sum += Each.Balance;
    }
    REQUIRE(Sum == 0);
  }
}

int main() {
  pthread_barrier_init(&AllStarted, nullptr, NumThreads);
  std::vector<std::thread> Threads;
  for (int Id = 0; Id < NumThreads; ++Id)
    Threads.emplace_back(work, Id);
  for (std::thread &Each : Threads)
    Each.join();
}
