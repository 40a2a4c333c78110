// The condition of a block's noexcept must be a constant.
// RUN: %{cxx} -c -o %t.o -Xclang -verify %s
// clang-format off
int X;
constexpr bool yes() { return true; }
template <typename T> int generic() {
  return __transaction_atomic noexcept(T::Quiet) (X); // expected-error {{not a constant expression}}
}
struct Constant { static const bool Quiet = true; };
struct Variable { static bool Quiet; };

int blocks(bool Quiet) {
  __transaction_atomic noexcept(yes()) { ++X; }
  __transaction_atomic noexcept(Quiet) { ++X; }        // expected-error {{not a constant expression}}
  __transaction_relaxed noexcept(++X, true) { ++X; }   // expected-error {{not a constant expression}}
  return generic<Constant>() + generic<Variable>();
}
