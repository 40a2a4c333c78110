// A copy may share what is older than the block. If it shares what the block has
// allocated, the program stops before anything is freed.
// RUN: %{cxx} -fsanitize=address %s -o %t && every-method %t
// RUN: for which in 1 "1 2"; do not --crash %t $which || exit 1; done 2>&1 | FileCheck %s
// CHECK: type 'Callback' cannot leave atomic_cancel: its copies share what the block has allocated
// CHECK: type 'Counted' cannot leave atomic_cancel: its copies share what the block has allocated
#include <functional>
#include <memory>

struct Callback {
  std::function<int()> Get;
};
struct Counted {
  Counted() : Owners(new int(1)) {}
  Counted(const Counted &Other) : Owners(Other.Owners) { ++*Owners; }
  ~Counted() {
    if (--*Owners == 0)
      delete Owners;
  }
  int *Owners;
};
auto Older = std::make_shared<int>(7);

int main(int Count, char **) {
  try {
    atomic_cancel {
      if (Count == 3)
        throw Counted();
      auto Held = Count == 2 ? std::make_shared<int>(7) : Older;
      throw Callback{[Held] { return *Held; }};
    }
  } catch (const Callback &Error) {
    Count = Error.Get();
  }
  return Count != 7 || Older.use_count() != 1;
}
