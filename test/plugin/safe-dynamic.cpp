// Only a virtual function can be transaction_safe_dynamic.
// RUN: %{cxx} -fsyntax-only -Xclang -verify %s
void plain() transaction_safe_dynamic;                       // expected-error {{only a virtual function}}
__attribute__((transaction_safe_dynamic)) void attributed(); // expected-error {{only a virtual function}}
void (*Pointer)() transaction_safe_dynamic;                  // expected-error {{only a virtual function}}
auto Lambda = []() transaction_safe_dynamic {};              // expected-error {{only a virtual function}}

struct Base {
  void member() transaction_safe_dynamic; // expected-error {{only a virtual function}}
  virtual void open();
};
template <typename T>
struct Derived : T {
  void open() transaction_safe_dynamic;
  void other() transaction_safe_dynamic; // expected-error {{only a virtual function}}
};
template <typename T>
void Derived<T>::open() transaction_safe_dynamic {}
Derived<Base> Instance;
