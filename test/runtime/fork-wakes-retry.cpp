// A block in a handler for fork wakes a retry, even if it nests in our own.
// RUN: %{cxx} -std=c++17 -O1 -pthread -I %S/Inputs/suite %s -o %t && every-method %t
#include "Sleepers.h"

#include <pthread.h>
#include <sys/wait.h>

static int Forks;

/// It runs before the runtime adds its handlers.
static void addHandler() {
  pthread_atfork(nullptr, [] { atomic { ++Forks; } }, nullptr);
}
[[gnu::used, gnu::section(".preinit_array")]] static auto *Early = addHandler;

int main() {
  WatchedThread Waiter([] {
    atomic {
      if (Forks == 0)
        __transaction_retry;
    }
  });
  Waiter.waitUntilAsleep();
  if (fork() == 0)
    _exit(0);
  return wait(nullptr) < 0;
}
