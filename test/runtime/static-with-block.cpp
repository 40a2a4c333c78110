// A block does not hold the lock while it waits for a static local that another
// thread is initialising, since that thread may need the lock.
// RUN: each-level %t %{cxx} %s
#include <thread>
#include <unistd.h>

int Instances, Total;
volatile bool Begun;

__attribute__((transaction_pure)) void dawdle() {
  Begun = true;
  usleep(50000);
}

struct Registry {
  Registry() {
    dawdle();
    atomic { Id = ++Instances; }
  }
  int Id;
};

Registry &registry() {
  static Registry Only;
  return Only;
}

int main() {
  std::thread Other(registry);
  while (!Begun)
    std::this_thread::yield();
  atomic {
    ++Total;
    Total += registry().Id;
  }
  Other.join();
  return Total != 2;
}
