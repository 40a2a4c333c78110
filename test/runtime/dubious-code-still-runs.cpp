// Code that the TS or GCC refuses, but that has a meaning here, draws only warnings and runs.
// RUN: each-level %t %{cxx} -w %s
#include "Everyday.h"

#include <memory>

#define WITH(Name) __attribute__((transaction_##Name))
int Count, Reports;

struct Corrupt {
  std::unique_ptr<int> Detail;
};

WITH(unsafe)
void report() { Reports += std::getenv("") == nullptr; }
void (*Hook)() transaction_safe = report;

void both() WITH(callable) WITH(safe);
void both() { ++Count; }
void notVirtual() transaction_safe_dynamic { ++Count; }

struct Shape {
  virtual void grow() transaction_safe = 0;
};
struct Box : Shape {
  void grow() transaction_safe_dynamic override {}
};
struct Crate : Box {
  void grow() override { ++Count; }
};
Shape *Growing = new Crate;

int main() {
  atomic_cancel {
    if (++Count < 0)
      throw Corrupt();
  }
  synchronized { Hook(); }
  atomic {
    both(), notVirtual(), Growing->grow();
    REQUIRE(Count == 4);
    __transaction_cancel;
  }
  REQUIRE(Count == 1 && Reports == 1);
}
