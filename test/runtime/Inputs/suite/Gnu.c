// GCC's forms and attributes, in C.
#include "Suite.h"

static int A, B, Wrapped;

__attribute__((transaction_may_cancel_outer)) static void giveUp(void) {
  __transaction_cancel [[outer]];
}

TEST(OuterCancel) {
  __transaction_atomic [[outer]] {
    A = 1;
    __transaction_atomic {
      B = 1;
      if (A == 1)
        giveUp();
      __transaction_cancel;
    }
    A = 2;
  }
  CHECK(A == 0 && B == 0);
}

static int sum(void) __transaction_relaxed { return A + B; }

TEST(ExpressionsAndBodies) {
  CHECK(__transaction_atomic(A = 3) == 3 && sum() == 3);
}

__attribute__((noinline)) int original(int Value) {
  return *(volatile int *)&Value;
}
__attribute__((transaction_wrap(original))) static int wrapper(int Value) {
  return Wrapped = Value + 1;
}
__attribute__((transaction_pure)) static void unlogged(void) { ++B; }

TEST(WrapAndPure) {
  B = 0;
  __transaction_atomic {
    CHECK(original(1) == 2);
    unlogged();
    __transaction_cancel;
  }
  CHECK(original(1) == 1 && Wrapped == 2 && B >= 1);
}
