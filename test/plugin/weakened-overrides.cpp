// An override may promise more than its base, but not less.
// RUN: %{cxx} -fsyntax-only -Xclang -verify %s
#define WITH(Name) __attribute__((transaction_##Name))
struct Base {
  virtual void safe() WITH(safe);
  virtual void callable() WITH(callable);
  virtual void pure() WITH(pure);
  virtual void dynamic() transaction_safe_dynamic;
};
struct Stronger : Base {
  [[optimize_for_synchronized]] void safe();
  void callable() transaction_safe_dynamic;
  void dynamic() WITH(unsafe);
};
struct Weaker : Stronger {
  void safe() transaction_safe_dynamic; // expected-warning {{a 'transaction_safe_dynamic' function cannot override a 'transaction_safe' one}}
  void pure() WITH(safe);               // expected-error {{cannot override a 'transaction_pure' one}}
};
template <typename T>
struct Generic : T {
  void safe() WITH(pure);       // expected-error {{cannot override a 'transaction_safe' one}}
  void callable() WITH(unsafe); // expected-warning {{cannot override a 'transaction_callable' one}}
};
Generic<Base> Instance;

struct Other {
  virtual void pure() WITH(safe);
};
struct Torn : Base, Other {
  void pure(); // expected-error {{cannot override both a 'transaction_safe' and a 'transaction_pure' one}}
};
