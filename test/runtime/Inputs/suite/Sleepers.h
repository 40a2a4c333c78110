// Watches other threads through the kernel, so that no test needs a clock.
#pragma once

#include <atomic>
#include <fstream>
#include <string>
#include <thread>
#include <unistd.h>

class WatchedThread {
public:
  template <typename Action>
  explicit WatchedThread(Action Run)
      : Own([this, Run] {
          Id = gettid();
          Run();
        }) {}
  ~WatchedThread() { Own.join(); }

  /// In a futex with no time limit, or with a long one.
  void waitUntilAsleep() const {
    for (long Before = -1; Before != timesAsleep() || field("State:") != "S";) {
      Before = timesAsleep();
      usleep(10000);
    }
  }
  long timesAsleep() const {
    return std::stol(field("voluntary_ctxt_switches:"));
  }

private:
  std::string field(const std::string &Name) const {
    while (Id == 0)
      std::this_thread::yield();
    std::ifstream Status("/proc/self/task/" + std::to_string(Id) + "/status");
    std::string Word;
    while (Status >> Word && Word != Name)
      ;
    Status >> Word;
    return Word;
  }

  std::atomic<int> Id = 0;
  std::thread Own;
};
