// A throw that is in sight is refused if it would leave atomic_cancel and cannot.
// RUN: %{cxx} -std=c++17 -fsyntax-only -Xclang -verify %s
#include <memory>
#include <vector>

struct Base {};
struct Unique : Base {
  std::unique_ptr<int> Held;
};
struct Many {
  std::vector<Unique> Held;
};
struct Sharing {
  std::shared_ptr<int> Held;
};

void share() { throw Sharing(); } // expected-warning {{'Sharing' cannot leave 'atomic_cancel': a copy would share its 'std::shared_ptr<int>'}}
void caughtInside() {
  try {
    throw Unique();
  } catch (Base &) {
  }
}

void blocks(int N) {
  atomic_cancel { // expected-note 3 {{the program stops if it leaves this block}}
    if (N == 0)
      throw Unique(); // expected-warning {{an exception of type 'Unique' cannot leave 'atomic_cancel': it cannot be copied}}
    if (N == 1)
      atomic_commit { throw Many(); } // expected-warning {{it holds a 'Unique', which cannot be copied}}
    share();
    caughtInside();
  }
  atomic_commit { throw Unique(); }
}
