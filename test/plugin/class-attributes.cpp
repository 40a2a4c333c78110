// An attribute on a class is the default for its member functions, and for
// those of the classes derived from it.
// RUN: %{cxx} -fsyntax-only -Xclang -verify %s
#define WITH(Name) __attribute__((transaction_##Name))
void hidden();
struct WITH(safe) Safe {
  Safe();
  static void shared();
  template <typename T>
  void generic(T);
  void excepted() WITH(unsafe);
  void checked();
};
void Safe::checked() { hidden(); } // expected-error {{'hidden'}}
struct WITH(callable) Callable {
  void mayBeUnsafe() { hidden(); }
};
struct Derived : Callable, Safe {
  void added();
};
template <typename T>
struct WITH(safe) Generic {
  void member();
};
struct WITH(pure) Pure {}; // expected-warning {{only applies to functions}}

void block() {
  atomic {
    Derived Object;
    Object.shared(), Object.generic(1), Object.added(), Generic<int>().member();
    Object.excepted(); // expected-error {{'transaction_unsafe'}}
  }
}
