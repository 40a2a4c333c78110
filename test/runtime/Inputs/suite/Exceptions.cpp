// Exception objects, and exceptions in flight, when a block is undone.
#include "Suite.h"

#include <exception>
#include <new>
#include <stdexcept>
#include <stdio.h>
#include <string.h>
#include <vector>

namespace {
struct Failure {
  int Code;
};
int Alive;
struct Counted {
  Counted() { ++Alive; }
  Counted(const Counted &) { ++Alive; }
  ~Counted() { --Alive; }
};
} // namespace

static int Seen;
static char Text[64];
static const char Message[] = "a message that is long enough";

static bool noExceptionIsLeft() {
#if __cplusplus >= 201703L
  return std::uncaught_exceptions() == 0 && !std::current_exception();
#else
  return !std::uncaught_exception() && !std::current_exception();
#endif
}

TEST(CancelRestoresACaughtObject) {
  atomic_cancel {
    try {
      throw Failure{1};
    } catch (Failure &Caught) {
      UNDONE(Caught.Code = 2);
      Seen = Caught.Code;
    }
  }
  CHECK(Seen == 1);
}

TEST(CancelLeavesADeadExceptionsMemoryAlone) {
  UNDONE(for (int I = 0; I < 3; ++I) try {
    throw Failure{1}; } catch (Failure &Caught) {
    atomic_cancel { Caught.Code = 2;
}
});
}

TEST(ExceptionLeavesACancelAsItLastWas) {
  try {
    atomic_cancel {
      try {
        throw 1;
      } catch (int &Caught) {
        atomic_cancel { Caught = 2; }
        throw;
      }
    }
  } catch (int Caught) {
    Seen = Caught;
  }
  CHECK(Seen == 2);
}

TEST(LibraryExceptionAsALocal) {
  atomic_cancel {
    std::runtime_error Local(Message);
    strcpy(Text, Local.what());
  }
  CHECK(strcmp(Text, Message) == 0);
  UNDONE(std::out_of_range Local(Message); __transaction_cancel);
  try {
    atomic_cancel {
      std::length_error Local(Message);
      throw Local;
    }
  } catch (std::logic_error &Caught) {
    Seen = strcmp(Caught.what(), Message);
  }
  CHECK(Seen == 0);
}

TEST(LibraryExceptionsInReusedMemory) {
  std::vector<std::runtime_error> Errors{std::runtime_error("first")};
  auto Change = [&] {
    Errors.pop_back();
    for (int I = 0; I < 5; ++I)
      Errors.emplace_back(Message);
    std::runtime_error Moved(std::move(Errors[1]));
    std::exception *Owned = new std::range_error(Message);
    delete Owned;
  };
  UNDONE(Change());
  CHECK(Errors.size() == 1 && strcmp(Errors[0].what(), "first") == 0);
  atomic_cancel { Change(); }
  CHECK(Errors.size() == 5 && strcmp(Errors[0].what(), Message) == 0);
}

namespace {
struct Loud {
  ~Loud() { fflush(stdout); }
};
} // namespace

TEST(RethrowPastAnUnsafeDestructor) {
  Seen = 0;
  try {
    try {
      throw Counted();
    } catch (...) {
      synchronized {
        Loud Local;
        ++Seen;
        throw;
      }
    }
  } catch (Counted &) {
  }
  CHECK(Seen == 1 && Alive == 0 && noExceptionIsLeft());
}

__attribute__((transaction_may_cancel_outer)) static void giveUp() {
  __transaction_cancel [[outer]];
}

namespace {
struct GivesUpWhenDestroyed {
  __attribute__((transaction_may_cancel_outer)) ~GivesUpWhenDestroyed() {
    giveUp();
  }
};
struct GivesUpWhenMade : std::runtime_error {
  __attribute__((transaction_may_cancel_outer)) GivesUpWhenMade()
      : runtime_error(Message) {
    giveUp();
  }
};
} // namespace

TEST(CancelWithAnExceptionInFlight) {
  __transaction_atomic [[outer]] {
    GivesUpWhenDestroyed Local;
    throw Counted();
  }
  __transaction_atomic [[outer]] {
    GivesUpWhenDestroyed Local;
    (void)std::vector<int>().at(1);
  }
  __transaction_atomic [[outer]] {
    try {
      throw std::logic_error(Message);
    } catch (...) {
      GivesUpWhenDestroyed Local;
      throw;
    }
  }
  __transaction_atomic [[outer]] { throw GivesUpWhenMade(); }
  CHECK(Alive == 0 && noExceptionIsLeft());
}
