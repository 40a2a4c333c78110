// Prints one number:
//   containers map|words|rows|own THREADS MILLISECONDS  operations a second
//   containers tail THREADS MILLISECONDS                slow ones' nanoseconds
//   containers queue IDLE_WAITERS ITEMS                 items a second
//
// Standard containers, and work between blocks. The same source is built with
// the plugin, with -DMUTEX for one global lock, and with -DEXPERT for fine
// ones.
#include "Timing.h"

#include <algorithm>
#include <atomic>
#include <chrono>
#include <condition_variable>
#include <cstdio>
#include <cstdlib>
#include <deque>
#include <map>
#include <mutex>
#include <shared_mutex>
#include <string>
#include <thread>
#include <unordered_map>
#include <vector>

#if defined(EXPERT)
#define GUARDED(...) if (__VA_ARGS__; true)
#elif defined(MUTEX)
static std::mutex Global;
#define GUARDED(...) if (std::lock_guard Held(Global); true)
#else
#define GUARDED(...) __transaction_atomic
#endif

namespace {
using Random = unsigned long;

Random scramble(Random Value) {
  return (Value ^ Value >> 29) * 0xBF58476D1CE4E5B9;
}

// Each step() returns its change to total(), which must add up at the end.

/// One operation in ten is an update.
struct Map {
  static constexpr int NumKeys = 100000;
  std::map<int, long> Index;
  alignas(128) std::shared_mutex Lock;

  Map() {
    for (int Key = 0; Key < NumKeys; Key += 2)
      Index[Key] = 1;
  }
  long step(Random Drawn, int) {
    int Key = Drawn % NumKeys;
    long Result;
    if (Drawn / NumKeys % 10 == 0) {
      GUARDED(std::unique_lock Held(Lock)) {
        Result = Index.erase(Key) ? -1 : Index[Key] = 1;
      }
      return Result;
    }
    GUARDED(std::shared_lock Held(Lock)) { Result = Index.count(Key); }
    asm volatile("" : : "r"(Result));
    return 0;
  }
  long total() const { return Index.size(); }
};

struct Words {
  struct alignas(128) Shard {
    std::unordered_map<std::string, long> Counts;
    std::mutex Lock;
  } Shards[256];
  std::vector<std::string> Vocabulary;

  Words() {
    for (int Number = 0; Number < 20000; ++Number)
      Vocabulary.push_back("longer-than-the-small-buffer-" +
                           std::to_string(Number));
  }
  long step(Random Drawn, int) {
    size_t Number = Drawn % Vocabulary.size();
    const std::string &Word = Vocabulary[Number];
    Shard &Own = Shards[Number % 256];
    GUARDED(std::lock_guard Held(Own.Lock)) { ++Own.Counts[Word]; }
    return 1;
  }
  long total() const {
    long Sum = 0;
    for (const Shard &Each : Shards)
      for (const auto &Entry : Each.Counts)
        Sum += Entry.second;
    return Sum;
  }
};

/// With \p AreOwn, each thread keeps to its rows, and computes between blocks.
template <bool AreOwn> struct Rows {
  struct alignas(64) Row {
    Random Updates, Cells[47];
  } Table[4096] = {};
  struct alignas(128) {
    std::mutex Lock;
  } Stripes[1024];

  long step(Random Drawn, int Thread) {
    for (int Round = 0; AreOwn && Round < 100; ++Round)
      Drawn = scramble(Drawn);
    size_t Number = AreOwn ? Thread % 8 * 512 + Drawn % 512 : Drawn % 4096;
    GUARDED(std::lock_guard Held(Stripes[Number / 4].Lock)) {
      Random Mixed = ++Table[Number].Updates;
      for (Random &Cell : Table[Number].Cells)
        Cell = Mixed = scramble(Mixed + Cell);
    }
    return 1;
  }
  long total() const {
    long Sum = 0;
    for (const Row &Each : Table)
      Sum += Each.Updates;
    return Sum;
  }
};

template <typename Workload, bool TimesEach = false>
double measure(int NumThreads, int Milliseconds) {
  static Workload Shared;
  std::atomic<long> Steps{0}, Expected{Shared.total()};
  std::vector<std::vector<float>> Times(NumThreads);
  for (std::vector<float> &Each : Times)
    Each.assign(TimesEach ? 20000L * Milliseconds : 0, 0);
  double Seconds = runThreads(NumThreads, Milliseconds, [&](int Id) {
    size_t Count = 0;
    long Change = 0;
    for (Random Seed = Id; hasTimeLeft(); ++Count) {
      auto Before = TimesEach ? Clock::now() : Clock::time_point();
      Change += Shared.step(scramble(Seed += 0x9E3779B97F4A7C15) >> 16, Id);
      if (TimesEach && Count < Times[Id].size())
        Times[Id][Count] = secondsSince(Before);
    }
    Times[Id].resize(std::min(Count, Times[Id].size()));
    Steps += Count;
    Expected += Change;
  });
  if (Shared.total() != Expected)
    std::exit(1);
  if (!TimesEach)
    return Steps / Seconds;
  std::vector<float> All;
  for (std::vector<float> &Each : Times)
    All.insert(All.end(), Each.begin(), Each.end());
  auto Slow = All.end() - 1 - All.size() / 10000;
  std::nth_element(All.begin(), Slow, All.end());
  return *Slow * 1e9;
}

#if defined(EXPERT) || defined(MUTEX)
std::mutex QueueLock;
template <typename Test, typename Action>
void when(std::condition_variable &Awaited, Test IsReady, Action Act,
          std::condition_variable &Brought) {
  {
    std::unique_lock Held(QueueLock);
    Awaited.wait(Held, IsReady);
    Act();
  }
  Brought.notify_one();
}
#else
template <typename Test, typename Action>
void when(std::condition_variable &, Test IsReady, Action Act,
          std::condition_variable &) {
  __transaction_atomic {
    if (!IsReady())
      __transaction_retry;
    Act();
  }
}
#endif

/// Each idle thread waits for a flag of its own.
double handOver(int NumIdle, int Items) {
  static std::deque<long> Queue;
  struct Idler {
    bool IsDismissed = false;
    std::condition_variable Dismissed;
  };
  std::vector<Idler> Idlers(NumIdle);
  std::condition_variable HasRoom, HasItem;
  std::vector<std::thread> Threads;
  for (Idler &Each : Idlers)
    Threads.emplace_back([&] {
      when(Each.Dismissed, [&] { return Each.IsDismissed; }, [] {}, HasRoom);
    });
  std::this_thread::sleep_for(std::chrono::milliseconds(50));
  auto Start = Clock::now();
  Threads.emplace_back([&] {
    for (long Item = 1; Item <= Items; ++Item)
      when(
          HasRoom, [] { return Queue.size() < 64; },
          [=] { Queue.push_back(Item); }, HasItem);
  });
  long Sum = 0;
  for (long Taken = 0; Taken < Items; ++Taken)
    when(
        HasItem, [] { return !Queue.empty(); },
        [&] { Sum += Queue.front(), Queue.pop_front(); }, HasRoom);
  double Rate = Items / secondsSince(Start);
  for (Idler &Each : Idlers)
    when(
        HasRoom, [] { return true; }, [&] { Each.IsDismissed = true; },
        Each.Dismissed);
  for (std::thread &Each : Threads)
    Each.join();
  if (Sum != long(Items) * (Items + 1) / 2)
    std::exit(1);
  return Rate;
}
} // namespace

int main(int Argc, char **Argv) {
  const std::pair<std::string, double (*)(int, int)> All[] = {
      {"map", measure<Map>},
      {"words", measure<Words>},
      {"rows", measure<Rows<false>>},
      {"own", measure<Rows<true>>},
      {"tail", measure<Rows<false>, true>},
      {"queue", handOver}};
  for (const auto &[Name, Measure] : All)
    if (Argc == 4 && Name == Argv[1]) {
      std::printf("%.0f\n", Measure(std::atoi(Argv[2]), std::atoi(Argv[3])));
      return 0;
    }
  std::fprintf(stderr, "usage: containers NAME THREADS MILLISECONDS\n");
  return 2;
}
