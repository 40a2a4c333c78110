// A handler with no block may interrupt any block. A handler may run one where it
// cannot have interrupted another, on an alternate stack too.
// RUN: each-level %t %{cxx} %s
#include <csignal>
#include <sys/time.h>
#include <thread>

long Count, Raised;
volatile sig_atomic_t Ticks;

void onRaise(int) {
  atomic_cancel { ++Raised; }
  atomic {
    Raised = 9;
    __transaction_cancel;
  }
}

void handle(int Signal, void (*Handler)(int)) {
  struct sigaction How = {};
  How.sa_handler = Handler;
  How.sa_flags = SA_ONSTACK;
  sigaction(Signal, &How, nullptr);
}

int main() {
  // It lies above the stack of the thread that uses it.
  char Stack[1 << 18];
  handle(SIGUSR1, onRaise);
  std::thread([&] {
    stack_t Alternate{Stack, 0, sizeof Stack};
    sigaltstack(&Alternate, nullptr);
    raise(SIGUSR1);
    synchronized { raise(SIGUSR1); }
  }).join();

  handle(SIGALRM, [](int) { Ticks = Ticks + 1; });
  itimerval Often{{0, 200}, {0, 200}};
  setitimer(ITIMER_REAL, &Often, nullptr);
  auto Alternately = [](long Turn) {
    for (int I = 0; I < 2000; ++I)
      atomic {
        if (Count++ % 2 != Turn)
          __transaction_retry;
      }
  };
  std::thread Other(Alternately, 1);
  Alternately(0);
  Other.join();
  return Raised != 2 || Count != 4000 || Ticks == 0;
}
