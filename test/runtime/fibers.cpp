// Fibers run blocks on stacks of their own, and may move to another thread between
// two blocks. One that switches away inside a block is found out.
// RUN: each-level %t %{cxx} %s -fPIC
// RUN: not --crash %t inside 2>&1 | FileCheck %s
#include <thread>
#include <ucontext.h>

static ucontext_t Fiber, Scheduler;
static char Stack[1 << 18];
long Count;

void countAndYield() {
  for (;;) {
    for (int I = 0; I < 20000; ++I)
      atomic {
        long Local[2] = {};
        atomic {
          ++Local[I % 2], ++Count;
          __transaction_cancel;
        }
        Count += 1 + Local[0] + Local[1];
      }
    swapcontext(&Fiber, &Scheduler);
  }
}

void yieldInBlock() {
  // CHECK: fatal: a fiber switched away inside a block, and another then ran one, in the block at {{.*}}fibers.cpp:[[#@LINE+1]]
  synchronized { swapcontext(&Fiber, &Scheduler); }
}

void resume() { swapcontext(&Scheduler, &Fiber); }

int main(int Argc, char **) {
  getcontext(&Fiber);
  Fiber.uc_stack = {Stack, 0, sizeof Stack};
  makecontext(&Fiber, Argc > 1 ? yieldInBlock : countAndYield, 0);
  if (Argc > 1)
    synchronized { resume(); }
  resume();
  std::thread Other(resume);
  for (int I = 0; I < 20000; ++I)
    atomic { ++Count; }
  Other.join();
  return Count != 60000;
}
