// A class with a transaction_pure destructor cannot leave atomic_cancel.
// RUN: %{cxx} -fsyntax-only -Xclang -verify %s
struct Logged {
  __attribute__((transaction_pure)) ~Logged();
};

void blocks() {
  // expected-note@+1 {{the program stops if it leaves this block}}
  atomic_cancel { throw Logged(); } // expected-warning {{the destructor of 'Logged' is 'transaction_pure'}}
  atomic_commit { throw Logged(); }
}
