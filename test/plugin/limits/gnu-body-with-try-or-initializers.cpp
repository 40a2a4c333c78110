// GCC's keywords cannot stand before a function's try block or member initializers.
// RUN: not %{cxx} -fsyntax-only %s 2>&1 | FileCheck %s
// clang-format off
int Count;

// CHECK: :[[#@LINE+1]]:{{.*}} error: {{.*}}it cannot cover a try block or member initializers
void tries() __transaction_atomic try { ++Count; } catch (...) {}

struct Numbered {
  Numbered();
  int Id;
};
// CHECK: :[[#@LINE+1]]:{{.*}} error: {{.*}}it cannot cover a try block or member initializers
Numbered::Numbered() __transaction_relaxed : Id(++Count) {}
