// On a processor with no HTM, the method htm is the lock.
// REQUIRES: x86-host
// RUN: %{cc} %s -o %t && env TMLOWER_METHOD=htm TMLOWER_STATS=1 qemu-x86_64 -cpu Nehalem %t 2>&1 | FileCheck %s
// CHECK: commits: lock=1 htm=0
// CHECK: htm-lock-held=0 htm-transient=0 htm-capacity=0 htm-other=0
int Count;

int main(void) {
  atomic { ++Count; }
}
