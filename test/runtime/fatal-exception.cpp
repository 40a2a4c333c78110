// An exception that may not leave a block stops the program, which says where and why.
// RUN: %{cxx} -O1 %s -o %t
// RUN: for which in 0 1 2; do not --crash %t $which || exit 1; done 2>&1 | FileCheck %s
#include <cstdlib>
#include <memory>

struct Own {
  std::unique_ptr<int> Held;
};
void (*Throws)(char) = [](char) { throw Own(); };

int main(int, char **Argv) {
  int Which = std::atoi(Argv[1]);
  try {
    // CHECK: fatal: an exception left an atomic block that does not allow it, in the block at {{.*}}fatal-exception.cpp:[[#@LINE+2]]{{$}}
    if (Which == 0)
      atomic { throw 1; }
    // CHECK: fatal: an exception left an atomic block that does not allow it, in the block at {{.*}}fatal-exception.cpp:[[#@LINE+3]]{{$}}
    if (Which == 1)
      synchronized {
        atomic_noexcept { throw 1; }
      }
    // CHECK: fatal: an exception of type 'Own' cannot leave atomic_cancel, in the block at {{.*}}fatal-exception.cpp:[[#@LINE+2]]{{$}}
    if (Which == 2)
      atomic_cancel { Throws(0); }
  } catch (...) {
  }
}
