// A block that may yet be undone calls a replaced operator delete only when it commits.
// RUN: %{cxx} %s -o %t && every-method %t
#include <stdlib.h>

int Deletions, SeenInside, *Held;

void *operator new(size_t Bytes) { return malloc(Bytes); }
void operator delete(void *Memory) noexcept { ++Deletions, free(Memory); }
void operator delete(void *Memory, size_t) noexcept { operator delete(Memory); }

int main() {
  Held = new int;
  atomic_cancel {
    delete Held;
    SeenInside = Deletions;
  }
  return SeenInside != 0 || Deletions != 1;
}
