// A class that holds a weak_ptr cannot leave atomic_cancel.
// RUN: %{cxx} -fsyntax-only -Xclang -verify %s
#include <memory>

struct Watching {
  std::weak_ptr<int> Held;
};

void blocks() {
  // expected-note@+1 {{the program stops if it leaves this block}}
  atomic_cancel { throw Watching(); } // expected-warning {{'Watching' cannot leave 'atomic_cancel': a copy would share its 'std::weak_ptr<int>'}}
  atomic_commit { throw Watching(); }
}
