// A setuid program ignores the runtime's variables. Only root could make one, so this stands in for the kernel's word.
// RUN: rm -f %t.json && %{cc} -DSECURE=1 %s -o %t
// RUN: env TMLOWER_PROFILE=%t.json TMLOWER_STATS=1 TMLOWER_METHOD=none %t 2>&1 | count 0
// RUN: not test -e %t.json
// RUN: %{cc} -DSECURE=0 %s -o %t && env TMLOWER_PROFILE=%t.json %t && grep '"runs": 1' %t.json
#include <elf.h>

unsigned long __getauxval(unsigned long Entry) { return Entry == AT_SECURE && SECURE; }

int Count;
int main(void) {
  atomic { ++Count; }
}
