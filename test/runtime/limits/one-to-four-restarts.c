// With a positive seed a block is abandoned one to four times, and never after unsafe code.
// RUN: %{cc} %s -o %t
// RUN: env TMLOWER_METHOD=lock TMLOWER_RESTARTS=1 %t | FileCheck %s
// CHECK: restarts: 1 2 3 4, unsafe steps: 200
// RUN: env TMLOWER_METHOD=lock TMLOWER_RESTARTS=0 %t | FileCheck %s --check-prefix=OFF
// OFF: restarts: 0, unsafe steps: 200
// RUN: env TMLOWER_RESTARTS=-1 not --crash %t 2>&1 | grep 'TMLOWER_RESTARTS must be a number'
#include <stdio.h>

int Attempts, Count, Seen[100];
volatile int UnsafeSteps;

__attribute__((transaction_pure)) void countAttempt(void) { ++Attempts; }

int main(void) {
  for (int Round = 0; Round < 200; ++Round) {
    Attempts = 0;
    atomic { countAttempt(), ++Count; }
    Seen[Attempts - 1] = 1;
    synchronized { ++Count, ++UnsafeSteps, ++Count; }
  }
  printf("restarts:");
  for (int Restarts = 0; Restarts < 100; ++Restarts)
    if (Seen[Restarts])
      printf(" %d", Restarts);
  printf(", unsafe steps: %d\n", UnsafeSteps);
}
