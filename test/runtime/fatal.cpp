// What cannot go on correctly stops, and says why.
// RUN: %{cxx} -O1 %s -o %t
// RUN: not --crash %t 0 2>&1 | FileCheck %s --check-prefix=NOEXCEPT
// RUN: not --crash %t 1 2>&1 | FileCheck %s --check-prefix=NOEXCEPT
// RUN: not --crash %t 2 2>&1 | FileCheck %s --check-prefix=TYPE
// RUN: not --crash %t 3 2>&1 | FileCheck %s --check-prefix=UNSAFE
// RUN: not --crash %t 4 2>&1 | FileCheck %s --check-prefix=RETRY
// NOEXCEPT: fatal: an exception left an atomic block that does not allow it
// TYPE: fatal: an exception of this type cannot leave atomic_cancel
// UNSAFE: fatal: a block cannot be cancelled or retried
// RETRY: fatal: __transaction_retry outside a block
#include <cstdio>
#include <cstdlib>

struct Own {};
int (*Unsafe)(const char *) = std::puts;

int main(int, char **Argv) {
  int Which = std::atoi(Argv[1]);
  try {
    if (Which == 0)
      atomic { throw 1; }
    if (Which == 1)
      synchronized {
        atomic_noexcept { throw 1; }
      }
    if (Which == 2)
      atomic_cancel { throw Own(); }
    if (Which == 3)
      atomic {
        Unsafe("once");
        __transaction_cancel;
      }
    __transaction_retry;
  } catch (...) {
  }
}
