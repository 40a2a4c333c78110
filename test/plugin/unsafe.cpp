// Unsafe code in an atomic block is an error at its line, with the calls that
// lead there.
// RUN: %{cxx} -fsyntax-only -Xclang -verify %s
volatile int Volatile;
int X;
void hidden();
void declared() transaction_safe;
[[optimize_for_synchronized]] void hinted();
__attribute__((transaction_unsafe)) void refused() {}

void inner() { asm("nop"); } // expected-error {{inline assembly is unsafe in an atomic block}}
void outer() { inner(); }    // expected-note {{reached through this call of 'inner'}}
int recursive(int N) { return N ? recursive(N - 1) : X; }

struct Noisy {
  ~Noisy() { Volatile = 1; } // expected-error {{a volatile access is unsafe}}
};
struct Holder {
  Noisy Member; // expected-note {{call of 'Noisy::~Noisy'}}
};
struct Base {
  virtual void open() {}
  virtual void checked() transaction_safe_dynamic {}
  virtual void promised() const transaction_safe {}
};
struct Derived : Base {
  void promised() const override { hidden(); } // expected-error {{unsafe call in a transaction-safe function}}
};

template <typename T>
void generic(T &Value) {
  atomic { ++Value; } // expected-error {{a volatile access is unsafe}}
}

void blocks(Base &Object, void (*Pointer)()) {
  atomic {
    X = Volatile;                 // expected-error {{a volatile access is unsafe in an atomic block}}
    __atomic_fetch_add(&X, 1, 0); // expected-error {{an atomic operation is unsafe}}
    __sync_synchronize();         // expected-error {{unsafe call}}
    hidden();                     // expected-error {{'hidden' has no visible body and is not declared 'transaction_safe'}}
    hinted();                     // expected-error {{has no visible body}}
    refused();                    // expected-error {{is declared 'transaction_unsafe'}}
    outer();                      // expected-note {{reached through this call of 'outer'}}
    Holder Local;                 // expected-note {{call of 'Holder::~Holder'}}
    Object.open();                // expected-error {{is virtual and not declared 'transaction_safe'}}

    declared(), recursive(sizeof(Volatile + 1)), Pointer();
    Object.Base::open(), Object.checked(), Object.promised();
    (void)[] { hidden(); };
  }
  synchronized { hidden(), outer(); }
  generic(X), generic(Volatile);
}
