// A cancel leaves the block of an allocator that has its name by an alias.
// RUN: each-level %t %{cc} -fno-builtin %s
#include <string.h>

static _Alignas(16) char Pool[1 << 20];
static size_t Used;
char *Kept;

static void *fromPool(size_t Bytes) {
  atomic { return Pool + (Used += (Bytes + 15) & -16) - ((Bytes + 15) & -16); }
}
void *malloc(size_t) __attribute__((alias("fromPool")));
void free(void *Memory) { (void)Memory; }

__attribute__((transaction_pure)) static void keep(void) { Kept = strdup("kept"); }

int main(void) {
  atomic {
    keep();
    __transaction_cancel;
  }
  return strdup("next") == Kept;
}
