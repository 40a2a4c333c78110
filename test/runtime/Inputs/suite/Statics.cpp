// Static locals are initialised once, by whichever block commits.
#include "Suite.h"

static int Seed = 1;

template <int Which> static int &counter() {
  static int Value = Seed;
  return Value;
}

TEST(StaticOfANestedBlockIsThereForPlainCode) {
  synchronized {
    atomic_cancel { ++counter<0>(); }
    ++counter<0>();
  }
  CHECK(counter<0>() == 3);
}

static void bumpUnsafely() { ++counter<1>(); }
static void (*volatile BumpUnsafely)() = bumpUnsafely;

TEST(StaticIsThereForUnsafeCode) {
  synchronized {
    if (Seed == 0)
      __transaction_retry;
    ++counter<1>();
    BumpUnsafely();
  }
  CHECK(counter<1>() == 3);
}

static int Tries;
static int succeedsSecondTime() {
  static int Value = ++Tries == 1 ? throw 0 : Tries;
  return Value;
}
static int insist() {
  try {
    return succeedsSecondTime();
  } catch (int) {
    return succeedsSecondTime();
  }
}

TEST(InitialiserThatThrows) {
  UNDONE(CHECK(insist() == 2));
  CHECK(Tries == 0);
  atomic_cancel { CHECK(insist() == 2); }
  CHECK(insist() == 2 && Tries == 2);
}

static int unlessRefused(bool Refuses) {
  static int Value = Refuses ? throw 0 : 42;
  return Value;
}

TEST(SecondTryIsUndoneWithItsBlock) {
  atomic_cancel {
    try {
      unlessRefused(true);
    } catch (int) {
    }
    UNDONE(unlessRefused(false));
    CHECK(unlessRefused(false) == 42);
  }
  CHECK(unlessRefused(true) == 42);
}
