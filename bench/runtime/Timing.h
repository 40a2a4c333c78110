// Runs a benchmark's threads for a fixed time.
#pragma once

#include <atomic>
#include <chrono>
#include <thread>
#include <vector>

using Clock = std::chrono::steady_clock;

inline double secondsSince(Clock::time_point Start) {
  return std::chrono::duration<double>(Clock::now() - Start).count();
}

alignas(128) inline std::atomic<bool> TimeIsUp;
inline bool hasTimeLeft() { return !TimeIsUp.load(std::memory_order_relaxed); }

/// \p Work gets its thread's number, and goes on while hasTimeLeft(). The
/// result is the seconds until all have stopped.
template <typename Worker>
double runThreads(int NumThreads, int Milliseconds, Worker Work) {
  std::vector<std::thread> Threads;
  auto Start = Clock::now();
  for (int Id = 0; Id < NumThreads; ++Id)
    Threads.emplace_back(Work, Id);
  std::this_thread::sleep_for(std::chrono::milliseconds(Milliseconds));
  TimeIsUp = true;
  for (std::thread &Each : Threads)
    Each.join();
  return secondsSince(Start);
}
