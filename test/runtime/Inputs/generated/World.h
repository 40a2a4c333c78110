// The shared data of a generated program, and a plain model of it.
#pragma once

#include <atomic>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <memory>
#include <sched.h>

#define REQUIRE(...)                                                           \
  ((__VA_ARGS__) ? (void)0                                                     \
                 : (std::fprintf(stderr, "%s:%d: failed: %s\n", __FILE__,      \
                                 __LINE__, #__VA_ARGS__),                      \
                    std::abort()))
#define PURE __attribute__((transaction_pure))

using Number = unsigned long;
constexpr int NumCells = 12, NumSlots = 3, MostPushed = 6, NumStatics = 8;

/// What the real world and its model hold in the same way.
struct Cells {
  unsigned char Bytes[NumCells];
  unsigned short Halves[NumCells];
  Number Words[NumCells], Clock, Depth, Height, Made, Destroyed, TokensTaken;
};

struct World;
using Step = Number (*)(World &, Number);
struct Shape {
  virtual Number act(World &, Number) const transaction_safe = 0;
};

/// The values of the nodes whose destructors do not count in their world.
extern Number Ledger;
extern std::atomic<Number> UnsafeSteps;
extern void (*TakeUnsafeStep)();

struct Node {
  /// A loose node has owners outside blocks, so any thread may destroy it.
  enum Kind { Safe, Unsafe, Loose };

  Node(Cells &Home, Number Seed, Kind Is)
      : Home(Home), Value(Seed % 999 + 1), Is(Is) {
    Home.Made += Value;
  }
  ~Node() {
    if (Is == Safe)
      Home.Destroyed += Value;
    else
      atomic { Ledger += Value; }
    if (Is == Unsafe)
      TakeUnsafeStep();
  }

  Cells &Home;
  Number Value;
  Kind Is;
};

struct Link {
  Number Value;
  Link *Below;
};

struct alignas(256) World : Cells {
  Step Steps[2];
  const Shape *Shapes[2];
  Link *Top;
  std::shared_ptr<Node> Owners[NumSlots], Loose[NumSlots];
  /// Gone has been seen expired.
  std::weak_ptr<Node> Watches[NumSlots], Gone;
};

struct Model : Cells {
  /// A node's name is the sum in Made just after it was made, and never zero.
  struct Pointer {
    Number Name, Value;
    bool IsSafe;
  };

  Pointer make(Number Seed, bool IsSafe) {
    return {Made += Seed % 999 + 1, Seed % 999 + 1, IsSafe};
  }
  Number owners(const Pointer &Of) const {
    Number Count = 0;
    for (const Pointer &Each : Owners)
      Count += Of.Name && Each.Name == Of.Name;
    return Count;
  }
  Pointer lock(const Pointer &Weak) const {
    return owners(Weak) ? Weak : Pointer{};
  }
  void assign(Number Slot, Pointer New) {
    Pointer Old = Owners[Slot];
    Owners[Slot] = New;
    if (Old.IsSafe && !owners(Old))
      Destroyed += Old.Value;
  }

  Number (*Steps[2])(Model &, Number), (*Shapes[2])(Model &, Number);
  Number Stack[MostPushed];
  Pointer Owners[NumSlots], Watches[NumSlots];
};

struct Outcome {
  Number Time, Result;
  bool IsCancelled;
};

struct Transaction {
  Outcome (*Run)(World &, Number Seed), (*Replay)(Model &, Number Seed);
  bool Writes, TakesToken;
};

// The generated file defines these. Transaction 0 gives a token back.
extern const Transaction Transactions[];
extern const int NumTransactions;
void prepare(World &, Model &);

// Harness.cpp defines these.
extern Number Initialised[NumStatics];
Number mixElsewhere(const Cells &, Number) transaction_safe;
Number callFromElsewhere(Step, World &, Number) transaction_safe;
/// Lets a block that is about to cancel say what it has seen.
PURE void report(Outcome &To, Number Time, Number Result);

inline Number mix(Number One, Number Other) {
  return (One ^ Other >> 7) * 2654435761u + Other;
}
inline Number apply(Step Next, World &W, Number Local) {
  return Next(W, Local);
}

/// Lets other threads in while the block runs.
PURE inline void dawdle(Number Seed) {
  if (Seed % 4 == 0)
    sched_yield();
}

inline Number takeToken(World &Of, Number) transaction_safe {
  if (Of.TokensTaken)
    __transaction_retry;
  return ++Of.TokensTaken;
}

template <int Which> Number fromStatic() {
  struct Table {
    Table() {
      dawdle(0);
      if (Which % 2)
        atomic { ++Initialised[Which]; }
    }
    std::unique_ptr<Number> Value{new Number(Which)};
  };
  static Table Only;
  return *Only.Value;
}

template <bool HasBlock>
int byWord(const void *One, const void *Other, void *Given) {
  auto Key = [=](const void *Index) {
    return static_cast<Cells *>(Given)->Words[*static_cast<const int *>(Index)];
  };
  auto Compare = [=] {
    return (Key(One) > Key(Other)) - (Key(One) < Key(Other));
  };
  if (HasBlock)
    atomic { return Compare(); }
  return Compare();
}

template <bool HasBlock> Number median(Cells &Of) {
  int Order[] = {0, 3, 5, 8, 11};
  qsort_r(Order, 5, sizeof *Order, byWord<HasBlock>, &Of);
  return Order[2];
}
PURE inline Number medianInPureCode(Cells &Of) { return median<true>(Of); }

PURE inline void addInPureCode(Cells &Of, Number Seed) {
  atomic { Of.Words[Seed % NumCells] += Seed; }
}
