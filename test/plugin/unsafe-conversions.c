// Only a cast makes a safe pointer of a function that is declared unsafe.
// RUN: %{cc} -fsyntax-only -Xclang -verify=c %s
// RUN: %{cxx} -x c++ -fsyntax-only -Xclang -verify=cxx %s
typedef void (*Safe)(void) __attribute__((transaction_safe));
void refused(void) __attribute__((transaction_unsafe));

Safe Pointer = refused; // c-warning {{converted to a transaction-safe type}} cxx-error {{converted to a transaction-safe type}}
Safe Cast = (Safe)refused;
void (*Plain)(void) = refused;
