// A signal handler that jumps out of a speculating block stops the program, if the block watches for jumps.
// RUN: %{cc} %s -o %t
// RUN: for method in tml-sc norec orec; do TMLOWER_METHOD=$method not --crash %t || exit 1; done 2>&1 | FileCheck %s
// CHECK-COUNT-3: fatal: a signal handler has jumped out of a block
#include <setjmp.h>
#include <signal.h>
#include <sys/mman.h>

sigjmp_buf Back;
int Seen;

void jumpBack(int Signal) { siglongjmp(Back, Signal); }

int main(void) {
  // Reading this page raises the signal at a known point, with no call.
  int *Guarded = mmap(0, 4096, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  signal(SIGSEGV, jumpBack);
  if (!sigsetjmp(Back, 1))
    synchronized {
      // Only a block that may call unknown code watches for jumps.
      if ((Seen = *Guarded))
        raise(SIGUSR1);
    }
}
