// A function with a body gets a clone if it is converted to a safe pointer.
// RUN: %{cxx} -S -emit-llvm %s -o %t.ll
// RUN: FileCheck %s < %t.ll
// RUN: FileCheck %s --check-prefix=NONE < %t.ll
typedef void (*Safe)() transaction_safe;
struct Fields {
  void (*Plain)();
  void (*Marked)() __attribute__((transaction_safe));
};
void take(void (*)() transaction_safe);
int X;

extern "C" {
// CHECK-DAG: @__tmlower_clone.initial
void initial() { ++X; }
// CHECK-DAG: @__tmlower_clone.assigned
void assigned() { ++X; }
// CHECK-DAG: @__tmlower_clone.listed
void listed() { ++X; }
// CHECK-DAG: @__tmlower_clone.passed
void passed() { ++X; }
// CHECK-DAG: @__tmlower_clone.later
void later();
// NONE-NOT: @__tmlower_clone.plain
void plain() { ++X; }
}

Safe Pointer = initial;
Fields Table[] = {plain, listed};
Safe convert(bool Which) {
  Pointer = Which ? &assigned : nullptr;
  take(passed);
  // CHECK-DAG: @"__tmlower_clone.{{.*}}__invoke
  take([] { ++X; });
  return later;
}
void later() { ++X; }
