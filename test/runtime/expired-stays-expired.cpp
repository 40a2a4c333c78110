// What a block has seen expire stays expired, and only a look at that object waits for the block.
// RUN: each-level %t %{cxx} -std=c++17 %s
// RUN: %{cxx} -std=c++17 -stdlib=libc++ -O1 -pthread -I %S/Inputs/suite %s -o %t && every-method %t
#include "Everyday.h"
#include "Sleepers.h"

#include <memory>
#include <optional>

namespace {
std::shared_ptr<int> Mine, Theirs;
std::weak_ptr<int> Watch, Unrelated;
std::optional<WatchedThread> Looker;
std::atomic<int> Found;

__attribute__((transaction_pure)) void dropElsewhere() {
  std::thread([] { Theirs.reset(); }).join();
}

__attribute__((transaction_pure)) void lookElsewhere() {
  std::thread([] { REQUIRE(Unrelated.expired() && !Unrelated.lock()); }).join();
  Found = -1;
  static std::atomic<bool> HasBegun;
  HasBegun = false;
  Looker.emplace([] {
    HasBegun = true;
    Found = bool(Watch.lock());
  });
  while (!HasBegun)
    std::this_thread::yield();
  usleep(5000);
  REQUIRE(Found == -1);
}
} // namespace

int main() {
  Unrelated = std::make_shared<int>();
  for (bool Cancels : {false, true})
    for (bool Locks : {false, true}) {
      Watch = Mine = Theirs = std::make_shared<int>();
      atomic {
        Mine.reset();
        dropElsewhere();
        REQUIRE(Locks ? !Watch.lock() : Watch.expired());
        lookElsewhere();
        if (Cancels)
          __transaction_cancel;
      }
      Looker.reset();
      REQUIRE(Found == Cancels && Watch.use_count() == Cancels);
    }
}
