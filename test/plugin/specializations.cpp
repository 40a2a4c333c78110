// An instantiation has its template's attributes. An explicit specialization
// has only its own.
// RUN: %{cxx} -fsyntax-only -Xclang -verify %s
void hidden();
template <typename T>
void qualified(T) transaction_safe;
template <>
void qualified(bool) { hidden(); }
template <>
void qualified(char);
template <>
void qualified(long) transaction_safe;

namespace open {
template <typename T>
__attribute__((transaction_safe)) void attributed(T);
template <>
void attributed(char);
template <>
__attribute__((transaction_pure)) void attributed(long);
template <>
__attribute__((transaction_safe)) void attributed(short);
} // namespace open

void block() {
  atomic {
    qualified(1), qualified(1L);
    open::attributed(1), open::attributed(1L), open::attributed(short());
    qualified('a');        // expected-error {{qualified}}
    open::attributed('a'); // expected-error {{attributed}}
  }
}
