// Any commit wakes a retry that made over 4,096 reads, or called a pure function.
// RUN: %{cxx} -std=c++17 -pthread -I %S/../Inputs/suite %s -o %t
// RUN: env TMLOWER_METHOD=lock timeout 60 %t | FileCheck %s
// CHECK: 4096 reads: sleeps
// CHECK: 4097 reads: wakes
// CHECK: a pure call: wakes
#include "Sleepers.h"
#include <cstdio>

struct Node {
  Node *Next;
} Nodes[4097];
long Unrelated, Calls;

__attribute__((transaction_pure)) void note() { ++Calls; }

/// Each step along the list is one read.
template <bool CallsPure>
void waitForShortList() {
  atomic {
    if (CallsPure)
      note();
    int Length = 0;
    for (Node *At = Nodes; At; At = At->Next)
      ++Length;
    if (Length > 1)
      __transaction_retry;
  }
}

const char *afterOtherCommit(int Reads, bool CallsPure) {
  for (int At = 0; At < Reads; ++At)
    Nodes[At].Next = At + 1 < Reads ? &Nodes[At + 1] : nullptr;
  WatchedThread Waiter(CallsPure ? waitForShortList<true> : waitForShortList<false>);
  Waiter.waitUntilAsleep();
  long Before = Waiter.timesAsleep();
  atomic { ++Unrelated; }
  Waiter.waitUntilAsleep();
  bool HasWoken = Waiter.timesAsleep() != Before;
  atomic { Nodes[0].Next = nullptr; }
  return HasWoken ? "wakes" : "sleeps";
}

int main() {
  std::printf("4096 reads: %s\n", afterOtherCommit(4096, false));
  std::printf("4097 reads: %s\n", afterOtherCommit(4097, false));
  std::printf("a pure call: %s\n", afterOtherCommit(2, true));
}
