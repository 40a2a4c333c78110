// 'outer' is spelt like any GNU attribute, and others beside it are ignored.
// RUN: %{cc} -fsyntax-only -Xclang -verify %s
// RUN: %{cc} -std=c99 -fsyntax-only -Xclang -verify %s
// RUN: not %{cc} -DARGUMENTS -fsyntax-only %s 2>&1 | FileCheck %s
// RUN: %{cxx} -x c++ -fsyntax-only -Xclang -verify %s
// clang-format off
void spellings(void) {
  __transaction_atomic [[gnu::outer]] { __transaction_cancel [[__outer__]]; }
  __transaction_atomic [[__gnu__::__outer__]] { __transaction_cancel [[, outer, ]]; }
  __transaction_atomic __attribute__((__outer__)) { __transaction_cancel [[gnu::outer]]; }
  __transaction_atomic [[]] [[outer]] { __transaction_cancel __attribute__((outer)); }
  __transaction_atomic [[inner(1, 2), outer]] { // expected-warning {{unknown attribute 'inner' ignored}}
    __transaction_cancel [[outer]];
  }
  __transaction_atomic [[other::outer]] { // expected-warning {{unknown attribute 'other::outer' ignored}}
    __transaction_cancel [[outer]];       // expected-error {{must be within an [[outer]] block}}
  }
}

#ifdef ARGUMENTS
// CHECK: :[[#@LINE+1]]:{{.*}} error: 'outer' takes no arguments
void arguments(void) { __transaction_atomic [[outer()]] {} }
#endif
