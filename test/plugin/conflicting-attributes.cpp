// A function or a function type has one attribute at most.
// RUN: %{cxx} -fsyntax-only -Xclang -verify %s
#define WITH(Name) __attribute__((transaction_##Name))
void both() WITH(callable) WITH(safe); // expected-error {{'transaction_safe' conflicts with 'transaction_callable'}}
WITH(pure)
void qualified() transaction_safe;                          // expected-error {{conflicts with 'transaction_pure'}}
[[optimize_for_synchronized]] WITH(pure) void hintedPure(); // expected-error {{conflicts}}
[[optimize_for_synchronized]] void hinted() transaction_safe;
WITH(safe)
void twice() transaction_safe;

void redeclared() WITH(pure);
void redeclared();
void redeclared() transaction_safe {} // expected-error {{'transaction_safe' conflicts with 'transaction_pure'}}
void doubtful() WITH(pure);
void doubtful() WITH(unsafe); // expected-warning {{'transaction_unsafe' conflicts with 'transaction_pure'}}
void overloaded(int) WITH(pure);
void overloaded(long) WITH(safe);

typedef void Callable() WITH(callable);
typedef Callable Pure WITH(pure); // expected-error {{conflicts}}
Callable throughType WITH(safe);  // expected-error {{conflicts}}
Callable *Pointer WITH(unsafe);   // expected-error {{conflicts}}

template <typename T>
struct Generic {
  WITH(unsafe)
  void member() transaction_safe; // expected-error {{conflicts}}
};
Generic<int> Instance;
