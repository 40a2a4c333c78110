// A library function that is pure or wrapped reaches IR as a call of itself.
// RUN: %{cc} -O2 -fno-math-errno -Werror -S -emit-llvm -Xclang -disable-llvm-passes %s -o - | FileCheck %s
// RUN: %{cxx} -x c++ -O2 -fno-math-errno -Werror -S -emit-llvm -Xclang -disable-llvm-passes %s -o - | FileCheck %s
#include <math.h>
#include <stdlib.h>
#include <string.h>

// CHECK: @llvm.global.annotations =
// CHECK-DAG: { ptr @memcpy,
// CHECK-DAG: { ptr @strlen,
// CHECK-DAG: { ptr @sqrt,
// CHECK-DAG: { ptr @abs,
__attribute__((transaction_pure)) void *memcpy(void *, const void *, size_t);
__attribute__((transaction_pure)) size_t strlen(const char *);
__attribute__((transaction_wrap(sqrt))) double root(double);
__attribute__((transaction_wrap(abs))) int magnitude(int);
__attribute__((transaction_wrap(strcmp))) int compare(const char *, const char *);
size_t StillConstant = strlen("four");

// CHECK: define {{.*}}calls
// CHECK: call ptr @memcpy(
// CHECK: call i64 @strlen(
// CHECK: call double @sqrt(
// CHECK: call i32 @abs(
// CHECK: call i32 @strcmp(
// CHECK: call void @llvm.memset
void calls(int *To, int *From) {
  memcpy(To, From, sizeof(int));
  To[1] = strlen((char *)From);
  To[2] = sqrt(4.0);
  To[3] = abs(-1);
  To[4] = strcmp("a", "b");
  memset(To, 0, sizeof(int));
}
