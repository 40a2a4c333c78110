// Every kind of block, in every place, and every way out of one.
#include "Suite.h"

#include <stdexcept>
#include <string.h>

static int X, Y;

#define BEGIN atomic {
#define END }

template <typename T> static T next(T &Counter) {
  atomic { return ++Counter; }
}

struct InClass {
  int Count = 0;
  void bump() {
    synchronized { ++Count; }
  }
};

struct Runner {
  template <typename F> Runner(F Run) { Run(); }
};

TEST(EverySpelling) {
  X = 0;
  atomic { ++X; }
  atomic<> { ++X; }
  atomic do { ++X; }
  atomic_noexcept { ++X; }
  atomic_commit { ++X; }
  atomic_cancel { ++X; }
  synchronized { ++X; }
  synchronized<> { ++X; }
  atomic<relaxed> { ++X; }
  atomic<std::memory_order_acquire> { ++X; }
  atomic<memory_order::release> { ++X; }
  atomic<acq_rel> { ++X; }
  __transaction_atomic { ++X; }
  __transaction_relaxed { ++X; }
  atomic {}
  BEGIN++ X;
  END CHECK(X == 15 && __cpp_transactional_memory == 201505);
}

TEST(EveryPlace) {
  X = 0;
  CHECK(next(X) == 1);
  InClass Object;
  Object.bump();
  CHECK(Object.Count == 1);
  [] {
    atomic { ++X; }
  }();
  // The parser reads this one tentatively, as a possible declaration.
  Runner(Tentative)([] {
    atomic {
      synchronized { ++X; }
    }
  });
  if (X == 0)
    atomic { X = 100; }
  else
    atomic { ++X; }
  switch (X) {
  case (4):
    atomic { ++X; }
  }
  do
    atomic { ++X; }
  while (X < 7);
  CHECK(X == 7);
}

struct Tally {
  ~Tally() { Y += X; }
};

static int leave(int How) {
  int Local = 0;
  for (int I = 0; I < 2; ++I) {
    atomic {
      Tally Destroyed;
      ++X;
      Local += 10;
      if (How == 1)
        return -Local;
      if (How == 2)
        break;
      if (How == 3)
        continue;
      if (How == 4)
        goto Out;
    }
    ++Local;
  }
  Local += 100;
Out:
  return Local;
}

TEST(JumpsCommit) {
  const int Results[] = {122, -10, 110, 120, 10}, Passes[] = {2, 1, 1, 2, 1};
  for (int How = 0; How < 5; ++How) {
    X = Y = 0;
    CHECK(leave(How) == Results[How]);
    CHECK(X == Passes[How] && Y == 2 * X - 1);
  }
}

static void thrower(int Value) {
  X = Value;
  throw Value;
}

static inline void throwThroughCleanup() {
  Tally Destroyed;
  atomic_commit { thrower(5); }
}

TEST(ExceptionsCommit) {
  X = Y = 0;
  int Local = 0;
  try {
    synchronized {
      Local = 1;
      thrower(3);
    }
  } catch (long) {
    CHECK(false);
  } catch (int Caught) {
    Y = Caught;
  }
  CHECK(X == 3 && Y == 3 && Local == 1);
  try {
    throwThroughCleanup();
  } catch (int Caught) {
    Local = Caught;
  }
  CHECK(X == 5 && Y == 8 && Local == 5);
}

TEST(ExceptionsCancel) {
  X = Y = 0;
  int Local = 0;
  try {
    atomic_cancel {
      Local = 1;
      thrower(3);
    }
  } catch (int Caught) {
    Y = Caught;
  }
  CHECK(X == 0 && Y == 3 && Local == 0);
  atomic {
    X = 1;
    try {
      atomic_cancel { throw std::tx_exception<int>(X = 7, "seven"); }
    } catch (const std::tx_exception<int> &Caught) {
      Y = Caught.get() + strlen(Caught.what());
    }
  }
  CHECK(X == 1 && Y == 12);
}

struct Owning {
  int *Held = new int(4);
  Owning() {}
  Owning(const Owning &) {}
  ~Owning() {
    delete Held;
    ++Y;
  }
};

TEST(CancelAfterAndInsideHandlers) {
  X = Y = 0;
  UNDONE(
      try { throw Owning(); } catch (Owning &Caught) {
        X = *Caught.Held;
      } CHECK(X == 4 && Y > 0));
  UNDONE(
      try { throw std::runtime_error("gone"); } catch (std::exception &Caught) {
        X = *Caught.what();
      });
  atomic {
    try {
      throw Owning();
    } catch (...) {
      __transaction_cancel;
    }
  }
  CHECK(X == 0 && Y == 0 && !std::current_exception());
}

TEST(CancelUndoesOnlyTheInnermost) {
  X = Y = 0;
  int Local = 1, Array[3] = {1, 2, 3};
  synchronized {
    int Inner = 5;
    X = 1;
    atomic {
      Y = 1;
      UNDONE(X = Y = Local = Inner = Array[X] = 9);
      Local += Inner;
    }
  }
  CHECK(X == 1 && Y == 1 && Local == 6 && Array[1] == 2);
  UNDONE(atomic { X = 2; } Local = 0);
  CHECK(X == 1 && Local == 6);
}

static int descend(int Depth) {
  atomic {
    ++X;
    int Below = Depth > 1 ? descend(Depth - 1) : 0;
    if (Depth != 400)
      return Below + 1;
    __transaction_cancel;
  }
  return 0;
}

TEST(AThousandDeep) {
  X = 0;
  CHECK(descend(1000) == 600 && X == 600);
}

static int wholeBody(int Amount) __transaction_atomic { return X += Amount; }

TEST(GnuFormsInCxx) {
  X = 1;
  CHECK(__transaction_atomic(X + 1) == 2 && __transaction_relaxed(++X) == 2);
  CHECK(wholeBody(3) == 5 && __transaction_atomic noexcept(X) == 5);
  try {
    __transaction_atomic noexcept(sizeof(X) == 0) { thrower(6); }
  } catch (int) {
    ++X;
  }
  CHECK(X == 7);
}
