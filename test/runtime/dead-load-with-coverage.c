// As with GCC, counting branches does not bring back a load that is never used.
// RUN: rm -rf %t && mkdir %t && cd %t && %{cc} -O2 -fprofile-arcs %s && every-method ./a.out
long *Missing, Count;

__attribute__((transaction_safe, noinline)) void grow(long *Old, long Size) {
  long Unused = Old[-1];
  if (Size < Unused)
    Unused = Size;
  Count += Size;
}

int main(void) {
  __transaction_atomic { grow(Missing, 2); }
  return Count != 2;
}
