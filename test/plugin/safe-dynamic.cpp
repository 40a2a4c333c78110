// transaction_safe_dynamic draws a warning on all but a virtual function, and -Werror and -w apply to it.
// RUN: not %{cxx} -fsyntax-only -Werror %s 2>&1 | grep -c "error: only a virtual" | grep -x 6
// RUN: %{cxx} -fsyntax-only -Werror -w %s 2>&1 | count 0
// RUN: %{cxx} -fsyntax-only -Xclang -verify %s
void plain() transaction_safe_dynamic;                       // expected-warning {{only a virtual function}}
__attribute__((transaction_safe_dynamic)) void attributed(); // expected-warning {{only a virtual function}}
void (*Pointer)() transaction_safe_dynamic;                  // expected-warning {{only a virtual function}}
auto Lambda = []() transaction_safe_dynamic {};              // expected-warning {{only a virtual function}}

struct Base {
  void member() transaction_safe_dynamic; // expected-warning {{only a virtual function}}
  virtual void open();
};
template <typename T>
struct Derived : T {
  void open() transaction_safe_dynamic;
  void other() transaction_safe_dynamic; // expected-warning {{only a virtual function}}
};
template <typename T>
void Derived<T>::open() transaction_safe_dynamic {}
Derived<Base> Instance;
