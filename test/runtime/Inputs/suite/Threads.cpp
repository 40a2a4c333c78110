// What must hold among threads, under every method.
#include "Suite.h"

#include <sched.h>
#include <sys/mman.h>
#include <time.h>

/// Widens a window for the other threads, at no effect on the program's data.
__attribute__((transaction_pure)) static void dawdle(long Round) {
  if (Round % 64 == 0)
    sched_yield();
}

static long Counter, Accounts[8];

TEST(CountersAndTransfers) {
  onThreads(8, [](int Id) {
    for (long Round = 0; Round < Rounds; ++Round) {
      atomic { ++Counter; }
      atomic {
        Accounts[(Id + Round) % 8] -= Round;
        dawdle(Round);
        addElsewhere(Accounts[Round * 3 % 8], Round);
      }
      // Opacity: even an attempt that will be abandoned sees no half transfer.
      atomic {
        long Sum = 0;
        for (long &Each : Accounts) {
          Sum += Each;
          dawdle(Round + (&Each - Accounts) * 8 + 1);
        }
        CHECK(Sum == 0);
      }
      if (Round % 8 == 0)
        UNDONE(Counter = Accounts[Id] = -1);
    }
  });
  CHECK(Counter == 8 * Rounds);
}

static long Effects, Mirror;

TEST(UnsafeCodeRunsOnce) {
  onThreads(4, [](int) {
    for (long Round = 0; Round < Rounds; ++Round)
      synchronized {
        long Seen = Mirror++;
        if (Round % 2 == 0)
          __atomic_fetch_add(&Effects, 1, __ATOMIC_RELAXED);
        CHECK(Mirror == Seen + 1);
      }
  });
  CHECK(Mirror == 4 * Rounds && Effects == 4 * ((Rounds + 1) / 2));
}

static long *Page;
static bool Finished;

/// The owner unlinks a page, uses it outside any block, and unmaps it. A block
/// that still touched it would show in the value, or crash.
TEST(Privatisation) {
  onThreads(3, [](int Id) {
    for (long Round = 0; Id != 0; ++Round)
      atomic {
        if (Finished)
          return;
        if (long *Seen = Page) {
          dawdle(Round * 16);
          CHECK(Seen[0] == Seen[1]);
          if (Id == 1)
            ++Seen[0], ++Seen[1];
        }
      }
    for (long Round = 0; Round < Rounds / 16 + 1; ++Round) {
      long *Own = (long *)mmap(nullptr, 4096, PROT_READ | PROT_WRITE,
                               MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
      atomic { Page = Own; }
      dawdle(Round * 16);
      atomic { Page = nullptr; }
      CHECK(Own[0] == Own[1]);
      Own[0] = -1;
      munmap(Own, 4096);
    }
    atomic { Finished = true; }
  });
}

static long Message, Published, Acknowledged;

/// The message is written outside any block, before the flag that publishes it.
TEST(Publication) {
  onThreads(2, [](int Id) {
    for (long Round = 1; Round <= Rounds / 16 + 1; ++Round) {
      if (Id == 0) {
        Message = Round;
        atomic<release> { Published = Round; }
        atomic {
          if (Acknowledged != Round)
            __transaction_retry;
        }
        continue;
      }
      for (bool Seen = false; !Seen; sched_yield())
        atomic<acquire> {
          if ((Seen = Published == Round))
            CHECK(Message == Round);
        }
      CHECK(Message == Round);
      atomic { Acknowledged = Round; }
    }
  });
}

static bool Go;
static long Attempts, Woken;
__attribute__((transaction_pure)) static void countAttempt() {
  __atomic_fetch_add(&Attempts, 1, __ATOMIC_RELAXED);
}

/// The retry is in another file, and must still undo the write before it.
TEST(RetrySleeps) {
  onThreads(3, [](int Id) {
    if (Id != 0)
      atomic {
        countAttempt();
        ++Woken;
        waitElsewhere(Go);
        return;
      }
    timespec Nap{0, 50000000};
    nanosleep(&Nap, nullptr);
    atomic {
      CHECK(Woken == 0);
      Go = true;
    }
  });
  CHECK(Woken == 2 && Attempts <= 40);
}
