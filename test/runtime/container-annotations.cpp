// A rollback causes no false report from AddressSanitizer's checks of containers.
// RUN: each-level %t %{cxx} -fsanitize=address -stdlib=libc++ %s
// RUN: each-level %t %{cxx} -fsanitize=address -D_GLIBCXX_SANITIZE_VECTOR %s
#include <deque>
#include <vector>

std::vector<long> Vector{1, 2, 3};
std::deque<long> Deque{1, 2, 3};

int main() {
  atomic {
    Vector.clear();
    Deque.pop_front();
    __transaction_cancel;
  }
  return Vector[2] != 3 || Deque[0] != 1;
}
