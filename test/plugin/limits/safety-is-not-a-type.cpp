// transaction_safe makes no new type, and so takes no part in overloading or catch.
// RUN: %{cxx} -std=c++17 -fsyntax-only -Xclang -verify %s
using Plain = void();
using Safe = void() transaction_safe;
static_assert(__is_same(Plain, Safe));

void take(Plain *) {} // expected-note {{previous definition}}
void take(Safe *) {}  // expected-error {{redefinition of 'take'}}
