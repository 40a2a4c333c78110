// An [[outer]] block may not stand where another block may be around it.
// RUN: %{cc} -fsyntax-only -Xclang -verify %s
// clang-format off
__attribute__((transaction_may_cancel_outer)) void cancels(void) {
  __transaction_atomic [[outer]] {} // expected-error {{in a 'transaction_may_cancel_outer' function cannot be [[outer]]}}
  __transaction_atomic { __transaction_cancel [[outer]]; }
}
__attribute__((transaction_safe)) void safe(void) {
  __transaction_atomic [[outer]] {} // expected-error {{in a transaction-safe function cannot be [[outer]]}}
}
__attribute__((transaction_callable)) void callable(void) {
  __transaction_atomic [[outer]] { cancels(); }
  __transaction_relaxed {
    __transaction_atomic [[outer]] {} // expected-error {{only an outermost atomic block}}
  }
}
