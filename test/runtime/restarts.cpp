// TMLOWER_RESTARTS abandons attempts at points that follow from the seed, from the
// first to the commit, and changes no result.
// RUN: %{cxx} -O2 %s -o %t
// RUN: env TMLOWER_METHOD=orec %t | FileCheck %s --check-prefix=OFF
// OFF: stopped after: 8{{$}}
// RUN: env TMLOWER_RESTARTS=1 TMLOWER_STATS=1 every-method %t 2>&1 | FileCheck %s
// CHECK-COUNT-7: restart={{[1-9][0-9][0-9]}}
// RUN: env TMLOWER_RESTARTS=1 every-method %t | grep -c 'after: 1 2 3 4 5 6 7 8$' | grep -x 7
// RUN: for seed in 1 1 2; do TMLOWER_RESTARTS=$seed %t | head -1; done | uniq | count 2
// RUN: env TMLOWER_RESTARTS=often not --crash %t 2>&1 | FileCheck %s --check-prefix=BAD
// BAD: fatal: TMLOWER_RESTARTS must be a number
#include <cstdio>

long Cells[8], Attempts, Reached;
bool StoppedAfter[9];

__attribute__((transaction_pure)) void reach(long Step) {
  if (Step == 1) {
    StoppedAfter[Reached] = true;
    Attempts = Attempts * 31 % 1000003 + Reached;
  }
  Reached = Step;
}

int main() {
  for (int Round = 0; Round < 200; ++Round)
    atomic {
      for (long Step = 1; Step <= 8; ++Step) {
        reach(Step);
        ++Cells[Step - 1];
      }
    }
  std::printf("%ld\nstopped after:", Attempts);
  for (int Step = 1; Step <= 8; ++Step)
    if (StoppedAfter[Step])
      std::printf(" %d", Step);
  std::puts("");
  return Cells[0] != 200 || Cells[7] != 200;
}
