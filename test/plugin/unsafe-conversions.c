// Without a cast, a safe pointer to a function that is declared unsafe draws a warning.
// RUN: %{cc} -fsyntax-only -Xclang -verify %s
// RUN: %{cxx} -x c++ -fsyntax-only -Xclang -verify %s
typedef void (*Safe)(void) __attribute__((transaction_safe));
void refused(void) __attribute__((transaction_unsafe));

Safe Pointer = refused; // expected-warning {{converted to a transaction-safe type}}
Safe Cast = (Safe)refused;
void (*Plain)(void) = refused;
