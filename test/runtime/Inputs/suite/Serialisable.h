// Runs generated transactions on threads, then their plain twins in the order
// of their commits. Every result, and the final state, must be the same.
#pragma once

#include "Suite.h"

#include <stdlib.h>
#include <string.h>

struct State {
  long Clock;
  unsigned long Words[CELLS];
  unsigned short Halves[CELLS];
  unsigned char Bytes[CELLS + 4];
};
struct Record {
  long Time;
  unsigned long Result;
};
struct Transaction {
  Record (*Atomic)(State &, unsigned), (*Plain)(State &, unsigned);
  bool Writes;
};
constexpr int NumTransactions = 24;
extern const Transaction Transactions[NumTransactions];

__attribute__((noinline)) static unsigned long mix(unsigned long A,
                                                   unsigned long B) {
  return (A ^ B) * 2654435761u >> 7;
}

struct Run {
  Record Seen;
  unsigned Seed;

  const Transaction &which() const {
    return Transactions[Seed % NumTransactions];
  }
};
static State Shared;
static Run *Runs;

static void checkAgainstPlain(int Threads) {
  Shared = {};
  Runs = new Run[Threads * Rounds];
  onThreads(Threads, [](int Id) {
    for (long At = Id * Rounds; At < (Id + 1) * Rounds; ++At) {
      Runs[At].Seed = mix(At, 77);
      Runs[At].Seen = Runs[At].which().Atomic(Shared, Runs[At].Seed);
    }
  });
  qsort(Runs, Threads * Rounds, sizeof(Run),
        [](const void *A, const void *B) -> int {
          auto Key = [](const void *Of) {
            return 2 * ((const Run *)Of)->Seen.Time +
                   ((const Run *)Of)->which().Writes;
          };
          return Key(A) - Key(B);
        });
  State Replayed = {};
  for (long At = 0; At < Threads * Rounds; ++At) {
    Record Expected = Runs[At].which().Plain(Replayed, Runs[At].Seed);
    CHECK(Expected.Time == Runs[At].Seen.Time &&
          Expected.Result == Runs[At].Seen.Result);
  }
  CHECK(memcmp(&Replayed, &Shared, sizeof Shared) == 0);
  delete[] Runs;
}

TEST(RandomProgramsOnOneThread) { checkAgainstPlain(1); }
TEST(RandomProgramsAreSerialisable) { checkAgainstPlain(4); }
