// The child of a fork sees whole blocks only, and can run its own, on new threads
// too. Other handlers of fork may run blocks.
// RUN: each-level %t %{cxx} %s
#include <pthread.h>
#include <sys/wait.h>
#include <thread>
#include <unistd.h>

long Left, Right, Handled;
bool Stop;

void handle() {
  atomic_cancel { ++Handled; }
}
// Before the runtime's own handlers, so that it runs inside them.
__attribute__((section(".preinit_array"), used)) void (*Early)() = [] { pthread_atfork(handle, handle, handle); };

void transfer(int Rounds) {
  for (; Rounds != 0; --Rounds)
    atomic {
      if (Stop)
        return;
      ++Left, --Right;
    }
}

void sleepUntilStop() {
  atomic {
    if (!Stop)
      __transaction_retry;
  }
}

bool succeeds(pid_t Child) {
  if (Child == 0) {
    std::thread Sleeper(sleepUntilStop);
    transfer(200);
    atomic { Stop = true; }
    Sleeper.join();
    _exit(Left + Right != 0);
  }
  int Status;
  return waitpid(Child, &Status, 0) == Child && Status == 0;
}

int main() {
  std::thread Busy(transfer, -1), Sleeper(sleepUntilStop);
  bool Right = true;
  for (int Round = 0; Round < 10; ++Round) {
    Right &= succeeds(fork());
    pid_t Child;
    synchronized { Child = fork(); }
    Right &= succeeds(Child);
  }
  atomic { Stop = true; }
  Busy.join(), Sleeper.join();
  return !Right || Handled != 40;
}
