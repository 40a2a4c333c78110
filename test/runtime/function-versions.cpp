// A function with a version for each processor rolls back in whichever is chosen.
// REQUIRES: x86-host
// RUN: each-level %t %{cxx} %s
// RUN: every-method qemu-x86_64 -cpu Nehalem %t
int Total;

__attribute__((target_clones("avx2", "default"))) int bump() { return ++Total; }

int main() {
  atomic {
    if (bump() == 1)
      __transaction_cancel;
  }
  return Total;
}
