// A speculative attempt that calls a library function which reads memory directly starts again under the lock.
// RUN: %{cc} %s -o %t
// RUN: for method in tml-sc tml-ra norec orec; do TMLOWER_STATS=1 TMLOWER_METHOD=$method %t 2>&1 | FileCheck %s -DMETHOD=$method || exit 1; done
// CHECK: commits: lock=1 {{.*}}[[METHOD]]=1
// CHECK: aborts: conflict=0 needs-lock=1
#include <stdlib.h>

char Text[] = "12";
long Number;

int main(void) {
  atomic { Number = Text[0]; }
  atomic { Number = strtol(Text, 0, 10); }
  return Number != 12;
}
