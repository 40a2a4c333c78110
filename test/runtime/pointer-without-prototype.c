// A call through a pointer with no prototype finds its function's clone.
// REQUIRES: x86-host
// RUN: each-level %t %{cc} -std=gnu17 -Wno-deprecated-non-prototype %s
long Total;
static long add(long Amount) { return Total += Amount; }
long (*Pointer)() = add;

int main(void) {
  atomic {
    Pointer(2L);
    __transaction_cancel;
  }
  return Total != 0;
}
