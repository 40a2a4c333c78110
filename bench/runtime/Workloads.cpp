// workloads NAME UPDATE_PERCENT THREADS MILLISECONDS
//
// Prints transactions per second, after checking the result. The same source is
// built with the plugin, with g++ -fgnu-tm, and with -DMUTEX.
#include "Structures.h"
#include "Timing.h"

#include <atomic>
#include <cstdio>
#include <cstdlib>
#include <mutex>
#include <string>
#include <vector>

#ifdef MUTEX
static std::mutex Global;
#define TRANSACTION if (std::lock_guard<std::mutex> Held(Global); true)
#else
#define TRANSACTION __transaction_atomic
#endif

namespace {
// Each step() returns its change to total(), which must add up at the end.

struct Counter {
  long Count = 0;

  long step(unsigned long, bool) {
    TRANSACTION { ++Count; }
    return 1;
  }
  long total() const { return Count; }
};

/// An update is a transfer. A read sums \p Span accounts.
template <long Span> struct Bank {
  static constexpr long NumAccounts = 4096;
  long Accounts[NumAccounts] = {};

  long step(unsigned long Random, bool Updates) {
    long From = Random % NumAccounts, To = Random / NumAccounts % NumAccounts,
         Sum = 0;
    if (Updates) {
      TRANSACTION {
        Accounts[From] -= To;
        Accounts[To] += To;
      }
      return 0;
    }
    TRANSACTION {
      for (long I = From / Span * Span, End = I + Span; I < End; ++I)
        Sum += Accounts[I];
    }
    asm volatile("" : : "r"(Sum));
    return Span == NumAccounts && Sum != 0;
  }
  long total() const {
    long Sum = 0;
    for (long Each : Accounts)
      Sum += Each;
    return Sum;
  }
};

template <typename Set, long NumKeys> struct Keys {
  Set Members;

  Keys() {
    for (long Key = 0; Key < NumKeys; Key += 2)
      Members.insert(Key);
  }
  long step(unsigned long Random, bool Updates) {
    long Key = Random % NumKeys, Change = 0;
    if (!Updates) {
      bool Found;
      TRANSACTION { Found = Members.contains(Key); }
      asm volatile("" : : "r"(Found));
    } else if (Random / NumKeys % 2) {
      TRANSACTION { Change = Members.insert(Key); }
    } else {
      TRANSACTION { Change = -Members.erase(Key); }
    }
    return Change;
  }
  long total() {
    long Count = 0;
    for (long Key = 0; Key < NumKeys; ++Key)
      Count += Members.contains(Key);
    return Count;
  }
};

/// A customer looks at several offers, and may book or give back the cheapest.
struct Reservations {
  static constexpr long NumOffers = 16384, NumCustomers = 1024, Queries = 4;
  RedBlackTree OnSale;
  long Price[NumOffers], Seats[NumOffers] = {};
  SortedList Bookings[NumCustomers];

  Reservations() {
    for (long Offer = 0; Offer < NumOffers; ++Offer) {
      Price[Offer] = Offer * 7919 % 500;
      if (Offer % 8)
        OnSale.insert(Offer);
    }
  }
  long step(unsigned long Random, bool Updates) {
    long Customer = Random % NumCustomers, Best = -1;
    TRANSACTION {
      for (long I = 0; I < Queries; ++I) {
        long Offer =
            (Customer * 16 + (Random >> (16 + 4 * I) & 15) * 1031) % NumOffers;
        if (OnSale.contains(Offer) && (Best < 0 || Price[Offer] < Price[Best]))
          Best = Offer;
      }
      if (Updates && Best >= 0)
        Seats[Best] += Bookings[Customer].insert(Best)
                           ? -1
                           : Bookings[Customer].erase(Best);
    }
    asm volatile("" : : "r"(Best));
    return 0;
  }
  long total() const {
    long Sum = 0;
    for (long Each : Seats)
      Sum += Each;
    for (const SortedList &Each : Bookings)
      for (auto *At = Each.Head; At; At = At->Next)
        ++Sum;
    return Sum;
  }
};

template <typename Workload>
int measure(unsigned Percent, int NumThreads, int Milliseconds) {
  alignas(128) static Workload Shared;
  std::atomic<long> Steps{0}, Expected{Shared.total()};
  double Seconds = runThreads(NumThreads, Milliseconds, [&](int Id) {
    long Count = 0, Change = 0;
    for (unsigned long Random = 88172645463325252 + Id * 7919; hasTimeLeft();
         ++Count) {
      Random ^= Random << 13, Random ^= Random >> 7, Random ^= Random << 17;
      Change += Shared.step(Random, (Random >> 48) % 100 < Percent);
    }
    Steps += Count;
    Expected += Change;
  });
  if (Shared.total() != Expected) {
    std::fprintf(stderr, "wrong result\n");
    return 1;
  }
  std::printf("%.0f\n", Steps / Seconds);
  return 0;
}
} // namespace

int main(int Argc, char **Argv) {
  const std::pair<std::string, int (*)(unsigned, int, int)> All[] = {
      {"counter", measure<Counter>},
      {"bank", measure<Bank<4>>},
      {"list", measure<Keys<SortedList, 256>>},
      {"hash", measure<Keys<HashSet, 16384>>},
      {"tree", measure<Keys<RedBlackTree, 16384>>},
      {"scan", measure<Bank<4096>>},
      {"reservation", measure<Reservations>}};
  for (const auto &[Name, Measure] : All)
    if (Argc == 5 && Name == Argv[1])
      return Measure(std::atoi(Argv[2]), std::atoi(Argv[3]),
                     std::atoi(Argv[4]));
  std::fprintf(stderr,
               "usage: workloads NAME UPDATE_PERCENT THREADS MILLISECONDS\n");
  return 2;
}
