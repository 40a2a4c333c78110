// An override inherits its base's attribute.
// RUN: %{cxx} -fsyntax-only -Xclang -verify %s
#define WITH(Name) __attribute__((transaction_##Name))
struct Base {
  virtual void safe() WITH(safe);
  virtual void callable() WITH(callable);
  virtual void pure() WITH(pure);
  virtual void unsafe() WITH(unsafe);
  virtual void cancels() WITH(may_cancel_outer);
  virtual void dynamic() transaction_safe_dynamic;
};
struct Silent final : Base {
  void safe(), pure(), dynamic();
  void unsafe() {}
  void cancels() { __transaction_cancel [[outer]]; }
};
void block(Silent &Object) {
  atomic {
    Object.safe(), Object.pure();
    Object.unsafe();  // expected-error {{'transaction_unsafe'}}
    Object.dynamic(); // expected-error {{'Silent::dynamic'}}
  }
}
