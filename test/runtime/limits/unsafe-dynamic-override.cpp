// A cancel after an unsafe override of a transaction_safe_dynamic function stops the program.
// RUN: %{cxx} %s -o %t && every-method %t
// RUN: not --crash %t cancel 2>&1 | FileCheck %s
// CHECK: fatal: a block cannot be cancelled or retried: {{.*}}Device::poke
volatile int Pokes;

struct Base {
  virtual void poke() transaction_safe_dynamic {}
};
struct Device : Base {
  void poke() override { Pokes = Pokes + 1; }
} Only;
Base *Object = &Only;

int main(int Count, char **) {
  atomic {
    Object->poke();
    if (Count > 1)
      __transaction_cancel;
  }
  return Pokes != 1;
}
