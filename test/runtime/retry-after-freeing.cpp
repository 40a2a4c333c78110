// Nobody looks at memory that a sleeping retry read, once it has been freed.
// Each piece is so large that the allocator unmaps it.
// RUN: %{cxx} -std=c++17 -O2 -pthread -I %S/Inputs/suite %s -o %t && every-method %t
#include "Everyday.h"
#include "Sleepers.h"

#include <memory>

namespace {
constexpr int Large = 1 << 20;
struct Job {
  char Room[Large];
  int IsDone = 0;
};
int IsReady, Unrelated;
char *Buffer, *Second;

template <typename Reader, typename Action>
void survives(Reader Read, Action Meanwhile) {
  IsReady = false;
  WatchedThread Waiter([=] {
    atomic {
      Read();
      if (!IsReady)
        __transaction_retry;
    }
  });
  Waiter.waitUntilAsleep();
  Meanwhile();
  atomic { ++Unrelated; }
  atomic { IsReady = true; }
}

[[gnu::noinline]] int firstOfBuffer() { return Buffer[0]; }
} // namespace

int main() {
  mallopt(M_MMAP_THRESHOLD, Large / 2);
  survives(
      [] {
        atomic {
          Buffer = static_cast<char *>(std::calloc(Large, 1));
          Second = static_cast<char *>(std::calloc(1, 1));
          if (firstOfBuffer() == 0)
            __transaction_cancel;
        }
      },
      [] {});
  survives(
      [] {
        Buffer = static_cast<char *>(std::calloc(Large, 1));
        Buffer = static_cast<char *>(std::realloc(Buffer, 2 * Large));
      },
      [] {});
  std::shared_ptr<Job> Owner(new Job);
  std::weak_ptr<Job> Weak = Owner;
  survives(
      [&] {
        try {
          Unrelated = std::shared_ptr<Job>(Weak)->IsDone;
        } catch (const std::bad_weak_ptr &) {
        }
      },
      [&] { Owner.reset(); });
}
