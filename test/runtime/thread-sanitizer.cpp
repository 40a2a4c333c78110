// ThreadSanitizer sees the order that blocks give, and still finds a real race.
// RUN: %{cxx} -O1 -g -fsanitize=thread %s -o %t
// RUN: every-method setarch -R %t
// RUN: not setarch -R %t race 2>&1 | FileCheck %s
// CHECK: ThreadSanitizer: data race
#include <thread>

static long Count, Message;
static bool Ready;

int main(int Argc, char **) {
  auto Work = [Argc] {
    for (int I = 0; I < 20000; ++I) {
      atomic { ++Count; }
      if (Argc > 1)
        ++Count;
    }
  };
  std::thread Other([&] {
    Message = 1;
    atomic { Ready = true; }
    Work();
  });
  atomic {
    if (!Ready)
      __transaction_retry;
  }
  long Seen = Message;
  Work();
  Other.join();
  return Seen != 1;
}
