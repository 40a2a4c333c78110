// A fork gets its turn, though another thread leaves no gap between its blocks.
// RUN: %{cxx} -std=c++17 -O1 -pthread -I %S/Inputs/suite %s -o %t && every-method %t
#include "Everyday.h"

#include <atomic>
#include <sys/wait.h>
#include <unistd.h>

static long Runs;

int main() {
  std::atomic<bool> Stop = false;
  std::thread Busy([&] {
    while (!Stop)
      synchronized { usleep(20000); }
  });
  for (int Round = 0; Round < 5; ++Round) {
    usleep(5000);
    if (fork() == 0) {
      atomic { ++Runs; }
      _exit(0);
    }
    int Status;
    REQUIRE(wait(&Status) > 0 && Status == 0);
  }
  Stop = true;
  Busy.join();
}
