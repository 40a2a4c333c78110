// A [[gnu::]] attribute may follow the parameters, where it is the type's.
// RUN: %{cxx} -std=c++20 -fsyntax-only -Xclang -verify %s
// RUN: %{cc} -x c -std=c23 -fsyntax-only -Xclang -verify %s
// clang-format off
void safe(void) [[gnu::transaction_safe]];
typedef void Pure(void) [[__gnu__::__transaction_pure__]];
Pure pure;
void refused(void) [[gnu::transaction_unsafe]] {}

void block(void) {
  atomic {
    safe(), pure();
    refused(); // expected-error {{'transaction_unsafe'}}
  }
}

#ifdef __cplusplus
struct Class {
  virtual auto get() const noexcept(true) [[gnu::transaction_safe]] -> int;
};
template <int N> requires(N > 0) [[gnu::transaction_safe]] void constrained();

void members(Class &Object) {
  atomic { Object.get(), constrained<1>(); }
}
#endif
