// Runs a generated program's transactions on several threads, and checks each
// result against a replay of them all, one at a time, on the model. Two worlds
// let writers run side by side.
#include "World.h"

#include <algorithm>
#include <pthread.h>

Number Ledger, Initialised[NumStatics];
std::atomic<Number> UnsafeSteps;
void (*TakeUnsafeStep)() = [] { ++UnsafeSteps; };

Number mixElsewhere(const Cells &Of, Number Seed) transaction_safe {
  return mix(Of.Words[Seed % NumCells], Seed);
}
Number callFromElsewhere(Step Next, World &W, Number Local) transaction_safe {
  return Next(W, Local);
}
void report(Outcome &To, Number Time, Number Result) {
  To = {Time, Result, true};
}

static Number Booked;
static std::atomic<Number> Allocations;

[[maybe_unused]] static void keepBooks() {
  ++Allocations;
  atomic {
    Number Before = Booked;
    dawdle(Before / 8);
    Booked = Before + 1;
  }
}

#if defined(OWN_MALLOC)
extern "C" void *__libc_malloc(size_t);
extern "C" void *malloc(size_t Bytes) {
  return keepBooks(), __libc_malloc(Bytes);
}
#elif defined(OWN_NEW)
void *operator new(size_t Bytes) { return keepBooks(), std::malloc(Bytes); }
void operator delete(void *Memory) noexcept { keepBooks(), std::free(Memory); }
void operator delete(void *Memory, size_t) noexcept { operator delete(Memory); }
#endif

namespace {
constexpr int NumThreads = 4, NumWorlds = 2, Rounds = 600;

struct Record {
  bool commitsWrites() const {
    return Transactions[Kind].Writes && !Seen.IsCancelled;
  }

  int Place, Kind;
  Number Seed;
  Outcome Seen;
};

World Worlds[NumWorlds];
Model Models[NumWorlds];
Record Records[2 * NumThreads * Rounds];
std::atomic<int> NumRecords, NumStarted;

void run(int Place, int Kind, Number Seed) {
  Outcome Seen = Transactions[Kind].Run(Worlds[Place], Seed);
  Records[NumRecords++] = {Place, Kind, Seed, Seen};
}

/// Holds and watches loose nodes outside any block.
struct Bystander {
  void step(World &W, Number Seed) {
    if (Seed % 3 == 0) {
      atomic { Own = W.Loose[Seed / 3 % NumSlots]; }
      Watch = Own;
      WasExpired = false;
    }
    Own = Seed % 3 == 1 ? nullptr : Watch.lock();
    REQUIRE(!Own || (!WasExpired && Own->Value - 1 < 999));
    WasExpired |= Watch.expired();
  }

  std::shared_ptr<Node> Own;
  std::weak_ptr<Node> Watch;
  bool WasExpired = false;
};

void *work(void *) {
  constexpr Number (*Statics[])() = {
      fromStatic<0>, fromStatic<1>, fromStatic<2>, fromStatic<3>,
      fromStatic<4>, fromStatic<5>, fromStatic<6>, fromStatic<7>};
  Number Id = NumStarted++, Seed = Id;
  while (NumStarted < NumThreads)
    sched_yield();
  Bystander Outside;
  for (int Round = 0; Round < Rounds; ++Round) {
    Seed = mix(Seed, Round + 1000 * Id) >> 9;
    int Place = Seed % NumWorlds, Kind = 1 + Seed / 7 % (NumTransactions - 1);
    if (Id == 0 && Round < NumStatics)
      Statics[Round]();
    // A stretch of readers alone lets them run together.
    while (Round / 50 % 3 == 1 && Transactions[Kind].Writes)
      Kind = Kind % (NumTransactions - 1) + 1;
    run(Place, Kind, Seed);
    if (Transactions[Kind].TakesToken) {
      dawdle(Seed);
      run(Place, 0, Seed);
    }
    if (Seed % 5 == 0)
      Outside.step(Worlds[Place], Seed);
  }
  return nullptr;
}

void replay() {
  std::sort(Records, Records + NumRecords,
            [](const Record &One, const Record &Other) {
              return 2 * One.Seen.Time + One.commitsWrites() <
                     2 * Other.Seen.Time + Other.commitsWrites();
            });
  for (const Record *Each = Records; Each != Records + NumRecords; ++Each) {
    Model Next = Models[Each->Place];
    Outcome Wanted = Transactions[Each->Kind].Replay(Next, Each->Seed),
            Seen = Each->Seen;
    if (Wanted.Time != Seen.Time || Wanted.Result != Seen.Result ||
        Wanted.IsCancelled != Seen.IsCancelled) {
      std::fprintf(stderr,
                   "transaction %d at time %lu differs from its replay\n",
                   Each->Kind, Seen.Time);
      std::exit(1);
    }
    if (Each->commitsWrites())
      Models[Each->Place] = Next;
  }
}

/// Gives the values of the nodes that were made and did not count in their
/// world.
Number takeApart(World &W, Model &Twin) {
  REQUIRE(std::memcmp(static_cast<Cells *>(&W), static_cast<Cells *>(&Twin),
                      sizeof(Cells)) == 0);
  REQUIRE(W.Gone.expired());
  for (int Slot = 0; Slot < NumSlots; ++Slot)
    W.Owners[Slot] = W.Loose[Slot] = nullptr;
  return W.Made - W.Destroyed;
}
} // namespace

/// With an argument it makes one update that the replay does not know of.
int main(int NumWords, char **) {
  for (int Place = 0; Place < NumWorlds; ++Place)
    prepare(Worlds[Place], Models[Place]);
  pthread_t Threads[NumThreads];
  for (pthread_t &Each : Threads)
    pthread_create(&Each, nullptr, work, nullptr);
  if (NumWords > 1)
    atomic { ++Worlds[0].Clock; }
  for (pthread_t Each : Threads)
    pthread_join(Each, nullptr);
  replay();
  Number Uncounted = 0;
  for (int Place = 0; Place < NumWorlds; ++Place)
    Uncounted += takeApart(Worlds[Place], Models[Place]);
  REQUIRE(Uncounted == Ledger && Booked == Allocations);
  for (int Which = 0; Which < NumStatics; ++Which)
    REQUIRE(Initialised[Which] == Number(Which % 2));
  std::printf("%d\n", NumRecords.load());
}
