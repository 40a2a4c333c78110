// A pure or wrapped function stays so, whatever the optimiser knows of its name,
// and whichever way the block runs.
// RUN: each-level %t %{cc} %s -lm | sort | uniq -c | FileCheck %s
// CHECK: 14 #
// CHECK-NEXT: 14 noted
// CHECK-NEXT: 14 trying
#include <math.h>
#include <stdio.h>
#include <string.h>

int printf(const char *, ...) __attribute__((transaction_pure));
int putchar(int) __attribute__((transaction_pure));
typedef int (*Writer)(const char *) __attribute__((transaction_pure));
Writer Write = (Writer)puts;

__attribute__((transaction_wrap(strlen))) size_t ownLength(const char *Text) { return *Text; }
__attribute__((transaction_wrap(floor))) double ownFloor(double Value) { return Value + 1; }
int Stock;

int main(void) {
  __transaction_atomic {
    Stock = 9;
    printf("trying\n");
    putchar('#'), putchar('\n');
    Write("noted");
    __transaction_cancel;
  }
  __transaction_atomic { Stock += strlen("a") + floor(2); }
  return Stock != 'a' + 3 || strlen("a") != 1;
}
