// A fork does not wait for ever for a block that waits for the child. That child
// can do anything but run a block.
// RUN: %{cxx} -O1 -pthread %s -o %t
// RUN: for method in lock orec; do TMLOWER_METHOD=$method timeout 60 %t 2>&1 | FileCheck %s || exit 1; done
#include <csignal>
#include <sys/mman.h>
#include <sys/wait.h>
#include <thread>
#include <unistd.h>

volatile int *Stage;

__attribute__((transaction_pure)) void waitForChild() {
  for (*Stage = 1; *Stage == 1;)
    sched_yield();
}

int main() {
  Stage = (int *)mmap(nullptr, 4, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
  std::thread Waiter([] {
    atomic { waitForChild(); }
  });
  while (*Stage == 0)
    sched_yield();
  int Status = 0;
  if (fork() == 0) {
    *Stage = 2;
    // CHECK: fatal: this process was forked in the middle of another thread's block, in the block at {{.*}}.cpp:[[#@LINE+1]]
    atomic { ++Status; }
    _exit(0);
  }
  Waiter.join();
  wait(&Status);
  return WTERMSIG(Status) != SIGABRT;
}
