// A class with a transaction_pure destructor cannot leave atomic_cancel.
// RUN: %{cxx} -fsyntax-only -Xclang -verify %s
struct Logged {
  __attribute__((transaction_pure)) ~Logged();
};

void blocks() {
  // expected-note@+1 {{it would leave this block}}
  atomic_cancel { throw Logged(); } // expected-error {{the destructor of 'Logged' is 'transaction_pure'}}
  atomic_commit { throw Logged(); }
}
