// AddressSanitizer checks a block's accesses only if it runs under the lock and cannot cancel.
// The cell is poisoned by hand, so that reading it is defined.
// RUN: %{cc} -fsanitize=address %s -o %t
// RUN: env TMLOWER_METHOD=lock not %t 2>&1 | FileCheck %s
// CHECK: AddressSanitizer: use-after-poison
// RUN: for method in tml-sc tml-ra norec orec; do TMLOWER_METHOD=$method %t || exit 1; done
// RUN: env TMLOWER_METHOD=lock %t may-cancel
#include <sanitizer/asan_interface.h>

long Cell, *Poisoned = &Cell, Copy;

int main(int Count, char **Argv) {
  __asan_poison_memory_region(&Cell, sizeof Cell);
  if (Count == 1)
    atomic { Copy = *Poisoned; }
  else
    atomic {
      if ((Copy = *Poisoned))
        __transaction_cancel;
    }
}
