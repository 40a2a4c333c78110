// A cancel or retry with no way back stops the program, which says where and why.
// RUN: %{cxx} -O1 %s -o %t
// RUN: for which in 0 1 2 3 4 5; do not --crash %t $which || exit 1; done 2>&1 | FileCheck %s
#include <cstdio>
#include <cstdlib>

int (*Unsafe)(const char *) = std::puts;

// Only the first has the type that its caller's pointer has, and so a clone.
static void logs(long) { std::fflush(stdout); }
static void hidden(void *, int) { std::fflush(stdout); }
void (*Logs)(long) = logs;
void *Hidden = reinterpret_cast<void *>(hidden);

void wait() { __transaction_retry; }

int main(int, char **Argv) {
  int Which = std::atoi(Argv[1]);
  try {
    // CHECK: fatal: a block cannot be cancelled or retried: {{.*}}: a call of 'puts', in the block at {{.*}}fatal-cannot-undo.cpp:[[#@LINE+2]]{{$}}
    if (Which == 0)
      atomic {
        Unsafe("once");
        __transaction_cancel;
      }
    // CHECK: fatal: {{.*}}: a call of 'fflush' at {{.*}}fatal-cannot-undo.cpp:10, in 'logs(long)', after a call of 'logs(long)', in the block at {{.*}}fatal-cannot-undo.cpp:[[#@LINE+2]]{{$}}
    if (Which == 1)
      atomic {
        Logs(1);
        wait();
      }
    // CHECK: fatal: {{.*}}: a call of 'hidden(void*, int)', in the block at {{.*}}fatal-cannot-undo.cpp:[[#@LINE+2]]{{$}}
    if (Which == 2)
      atomic_cancel {
        reinterpret_cast<void (*)(char *, int, int)>(Hidden)(nullptr, 0, 0);
        throw 1;
      }
    // CHECK: fatal: __transaction_retry outside a block, or after unsafe code, at {{.*}}fatal-cannot-undo.cpp:15{{$}}
    if (Which == 3)
      wait();
    // CHECK: fatal: a block cannot be cancelled or retried: {{.*}}: a call of 'fflush' at {{.*}}fatal-cannot-undo.cpp:[[#@LINE+3]], in 'main', in the block at
    if (Which == 4)
      synchronized {
        std::fflush(stdout);
        wait();
      }
    // CHECK: fatal: __transaction_retry outside a block, or after unsafe code: a call of 'wait()', at {{.*}}fatal-cannot-undo.cpp:15, in the block at {{.*}}fatal-cannot-undo.cpp:[[#@LINE+2]]{{$}}
    Hidden = reinterpret_cast<void *>(wait);
    atomic_cancel { reinterpret_cast<void (*)(int, int)>(Hidden)(0, 0); }
  } catch (...) {
  }
}
