// A pointer in an exception that leaves atomic_cancel dangles if the block allocated its target.
// RUN: %{cxx} -fsanitize=address %s -o %t && every-method %t
#include <sanitizer/asan_interface.h>

struct Error {
  int *Older, *Fresh;
};

int main() {
  int *Older = new int(1);
  try {
    atomic_cancel { throw Error{Older, new int(2)}; }
  } catch (const Error &Caught) {
    bool Right = *Caught.Older == 1 && __asan_address_is_poisoned(Caught.Fresh);
    delete Older;
    return !Right;
  }
  return 1;
}
