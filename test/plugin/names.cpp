// Whatever is merely named like a keyword is left alone, and a file with no
// transactions compiles to the same code as without the plugin.
// RUN: for level in -O0 -O2; do \
// RUN:   %{cxx} -std=c++20 $level -w -S %s -o %t.with && clang++ -std=c++20 $level -w -S %s -o %t.without && \
// RUN:   cmp %t.with %t.without || exit 1; done
#include <atomic>
#include <stdexcept>
#include <string>

namespace library {
using namespace std;
int use() {
  atomic<int>{4};
  atomic{5}.load();
  atomic<int> Array[] = {atomic{1}, atomic<int>{}};
  return Array[0] ? atomic{1} : atomic{2};
}
} // namespace library

namespace types {
struct atomic {
  int Value;
};
struct alignas(8) synchronized {
  int Value;
};
struct Derived : atomic {
  Derived() : atomic{} {}
  Derived(int Value) noexcept : atomic{Value} {}
};
auto make() -> atomic {
  atomic{};
  (void)synchronized{};
  atomic Two[] = {atomic{}, atomic{{2}}};
  atomic One[] = {atomic{}};
  atomic{[] { return 1; }()};
  return atomic{Two[1].Value + One[0].Value};
}
} // namespace types

namespace atomic {
namespace synchronized {
int atomic_commit{1}, transaction_safe = 2;
}
struct Members {
  int atomic{1};
  struct {
    int Value;
  } synchronized{};
};
enum class atomic_cancel { A };
int variables(int atomic_noexcept) {
  int atomic{3};
  decltype(atomic) synchronized{atomic};
  atomic < synchronized ? ++atomic : 0;
  if (atomic)
    synchronized = Members().atomic;
  return synchronized + atomic_noexcept + std::string("a").size();
}
} // namespace atomic
