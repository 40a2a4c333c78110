// Two attributes on a function or its type draw a warning, and an error if they contradict each other.
// RUN: %{cxx} -fsyntax-only -Xclang -verify %s
#define WITH(Name) __attribute__((transaction_##Name))
void both() WITH(callable) WITH(safe); // expected-warning {{'transaction_safe' conflicts with 'transaction_callable'}}
WITH(pure)
void qualified() transaction_safe;                          // expected-error {{conflicts with 'transaction_pure'}}
[[optimize_for_synchronized]] WITH(pure) void hintedPure(); // expected-warning {{conflicts}}
[[optimize_for_synchronized]] void hinted() transaction_safe;
WITH(safe)
void twice() transaction_safe;

// expected-warning@+2 {{'transaction_safe' conflicts with 'transaction_may_cancel_outer'}}
void cancels() WITH(may_cancel_outer);
void cancels() transaction_safe;
// expected-warning@+1 2 {{conflicts with 'transaction_callable'}}
void three() WITH(callable) WITH(pure) WITH(safe); // expected-error {{conflicts with 'transaction_pure'}}

void redeclared() WITH(pure);
void redeclared();
void redeclared() transaction_safe {} // expected-error {{'transaction_safe' conflicts with 'transaction_pure'}}
void doubtful() WITH(pure);
void doubtful() WITH(unsafe); // expected-warning {{'transaction_unsafe' conflicts with 'transaction_pure'}}
void overloaded(int) WITH(pure);
void overloaded(long) WITH(safe);

typedef void Callable() WITH(callable);
typedef Callable Pure WITH(pure); // expected-warning {{conflicts}}
Callable throughType WITH(safe);  // expected-warning {{conflicts}}
Callable *Pointer WITH(unsafe);   // expected-warning {{conflicts}}

template <typename T>
struct Generic {
  WITH(unsafe)
  void member() transaction_safe; // expected-error {{conflicts}}
};
Generic<int> Instance;
