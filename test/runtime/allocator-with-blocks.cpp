// A replaced allocator may run blocks. They stand when the block that allocated
// is undone, and the memory is then freed.
// RUN: each-level %t %{cxx} %s
#include <cstdio>
#include <cstdlib>
#include <stdexcept>
#include <thread>
#include <unistd.h>
#include <vector>

static long Live, Owner;

void *operator new(size_t Bytes) {
  synchronized {
    ++Live;
    Owner = getpid();
  }
  return std::malloc(Bytes);
}
void operator delete(void *Memory) noexcept {
  atomic_cancel { --Live; }
  std::free(Memory);
}
void operator delete(void *Memory, size_t) noexcept { operator delete(Memory); }

std::vector<int *> Kept;
long Commits;
void *Unseen;

void work() {
  for (int Round = 0; Round < 2000; ++Round)
    atomic {
      ++Commits;
      Kept.push_back(new int(Round));
      atomic {
        Kept.push_back(new int());
        __transaction_cancel;
      }
      if (Round % 3 == 0)
        __transaction_cancel;
      if (Round % 50 == 1)
        try {
          throw std::runtime_error("a message");
        } catch (...) {
        }
    }
}

__attribute__((transaction_pure)) void *allocateUnseen() { return operator new(1); }
__attribute__((transaction_pure)) void keep(void *Memory) { Unseen = Memory; }

int main() {
  long Before = Live;
  atomic {
    keep(allocateUnseen());
    __transaction_cancel;
  }
  operator delete(Unseen);
  std::thread Other(work);
  work();
  Other.join();
  bool Right = Commits == 2 * 1333 && Kept.size() == 2 * 1333;
  atomic {
    for (int *Each : Kept)
      delete Each;
    Kept = std::vector<int *>();
  }
  return !Right || Live != Before;
}
