// A retry wakes when all that has changed is the count of a shared_ptr.
// RUN: for library in libstdc++ libc++; do \
// RUN:   %{cxx} -std=c++17 -stdlib=$library -O1 -pthread -I %S/Inputs/suite %s -o %t && every-method %t || exit 1; done
#include "Everyday.h"
#include "Sleepers.h"

#include <memory>

namespace {
int Alive;
struct Job {
  Job() { ++Alive; }
  ~Job() { --Alive; }
};
std::shared_ptr<Job> Mine, Theirs;
std::weak_ptr<Job> Weak;

template <typename Test>
void wakesWhenTheyLetGo(Test IsGone) {
  {
    WatchedThread Waiter([=] {
      atomic {
        if (!IsGone())
          __transaction_retry;
      }
    });
    Waiter.waitUntilAsleep();
    atomic { Theirs.reset(); }
  }
  REQUIRE(Alive == 0);
}
} // namespace

int main() {
  Weak = Theirs = std::make_shared<Job>();
  wakesWhenTheyLetGo([] { return !Weak.lock(); });
  Mine = Theirs = std::make_shared<Job>();
  wakesWhenTheyLetGo([] {
    Mine.reset();
    return Alive == 0;
  });
}
