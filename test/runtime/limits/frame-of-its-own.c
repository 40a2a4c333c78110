// With optimisation, a debugger shows a block in a frame of its own.
// RUN: %{cc} -g -O1 %s -o %t
// RUN: env TMLOWER_METHOD=lock gdb -nx -batch -ex 'break stop' -ex run -ex backtrace %t 2>&1 | FileCheck %s
// CHECK: #0 {{.*}}stop
// CHECK-NEXT: #1 {{.*}}main
// CHECK-NEXT: #2 {{.*}}main
volatile int Count;

__attribute__((noinline)) void stop(void) { Count = 1; }

int main(void) {
  synchronized { stop(), Count = 2; }
}
