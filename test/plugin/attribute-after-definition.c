// An attribute takes effect on a function that is already defined or compiled.
// RUN: %{cc} -O2 -Werror -S -emit-llvm -Xclang -disable-llvm-passes %s -o - | FileCheck %s
// RUN: %{cxx} -x c++ -O2 -Werror -S -emit-llvm -Xclang -disable-llvm-passes %s -o - | FileCheck %s
#include <stdio.h>

// CHECK: [[PURE:@[.a-z0-9]+]] = {{.*}} c"tmlower.pure\00"
// CHECK: @llvm.global.annotations =
// CHECK-DAG: ptr @putchar, ptr [[PURE]],
int putchar(int) __attribute__((transaction_pure));

// CHECK-DAG: ptr @{{(_Z7)?}}defined{{v?}}, ptr [[PURE]],
void defined(void) { puts("defined"); }
void defined(void) __attribute__((transaction_pure));

// CHECK-DAG: ptr @{{(_Z6)?}}called{{v?}}, ptr [[PURE]],
void called(void);
void caller(void) { called(); }

void block(void) {
  void called(void) __attribute__((transaction_pure));
  atomic { putchar('a'), defined(), called(); }
}
