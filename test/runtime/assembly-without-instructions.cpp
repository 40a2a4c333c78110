// Comments and barriers to the optimiser are allowed, and so is cpuid.
// REQUIRES: x86-host
// RUN: each-level %t %{cxx} %s
#include <cpuid.h>

int Count;

static void kernel() {
  int Hidden = Count;
  asm("# begin; the kernel /* with a stray opening");
  asm volatile("" : "+r"(Hidden));
  asm volatile("\n\t/* two\n lines */ ; \n// and one\n" : "+m"(Count) : : "memory");
  unsigned Leaves, B, C, D;
  __cpuid(0, Leaves, B, C, D);
  Count = Hidden + (Leaves > 0);
}

int main() {
  atomic {
    kernel();
    __transaction_cancel;
  }
  if (Count != 0)
    return 1;
  atomic_cancel { kernel(); }
  return Count != 1;
}
