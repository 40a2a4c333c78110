// With Power's IEEE long double, glibc's functions have other names, and are undone like the rest.
// RUN: for flags in -O0 "-O2 -D_FORTIFY_SOURCE=2"; do \
// RUN:   %{cc} --target=powerpc64le-linux-gnu -mabi=ieeelongdouble -static $flags %s -lm -o %t && qemu-ppc64le %t || exit 1; done
#include <assert.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

char Text[64] = "old", Before[64] = "old", *End;
long double Number = 1e30L, Whole;

int main(void) {
  atomic {
    assert(sprintf(Text, "%.0Lf", Number) == 31);
    assert(snprintf(Text, sizeof Text, "%.1Lf", 2.5L) == 3 && sscanf(Text, "%Lf", &Number) == 1);
    assert(modfl(strtold(Text, &End), &Whole) == 0.5L && Whole == 2 && Number == 2.5L);
    __transaction_cancel;
  }
  return memcmp(Text, Before, sizeof Text) || Number != 1e30L || End || Whole != 0;
}
