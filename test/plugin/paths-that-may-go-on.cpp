// Unsafe code before an abort is still refused if anything else may follow it.
// RUN: %{cxx} -fsyntax-only -Xclang -verify %s
extern "C" [[noreturn]] void abort() noexcept;
extern "C" [[noreturn]] void longjmp(void *, int) noexcept;
[[noreturn]] void mayThrow();
[[noreturn]] void ends() noexcept;
void print();
void hook(int N) {
  if (N)
    throw N;
}

void blocks(int N) {
  atomic {
    if (N == 0) {
      print();
      ends();
    }
    if (N == 1) {
      print(); // expected-error {{unsafe call}}
      if (N)
        abort();
    }
    if (N == 2) {
      print(); // expected-error {{unsafe call}}
      if (N)
        return;
      abort();
    }
    if (N == 3) {
      print(); // expected-error {{unsafe call}}
      if (N)
        throw 1;
      abort();
    }
    while (N == 4) {
      print(); // expected-error {{unsafe call}}
      if (N)
        break;
      abort();
    }
    if (N == 5) {
      print(); // expected-error {{unsafe call}}
      if (N)
        __transaction_cancel;
      abort();
    }
    if (N == 12) {
      print(); // expected-error {{unsafe call}}
      hook(N);
      abort();
    }
    if (N == 6)
      mayThrow(); // expected-error {{unsafe call}}
    if (N == 7)
      longjmp(&N, 1); // expected-error {{unsafe call}}
    if (N == 8) {
      print(); // expected-error {{unsafe call}}
      (void)[] { abort(); };
    }
    switch (N) {
    case 9:
      abort();
    case 10:
      print(); // expected-error {{unsafe call}}
    }
    if (N == 11)
      print(), (void)(N && (abort(), 0)); // expected-error {{unsafe call}}
  }
}
