// A wrapper for a function that Clang builds in misses earlier callers, and the __builtin_ spelling.
// RUN: %{cc} %s -lm -o %t && %t | FileCheck %s
// CHECK: earlier 2, later -1, builtin 2
#include <math.h>
#include <stdio.h>

double earlier(double Value) { return floor(Value); }
__attribute__((transaction_wrap(floor))) double ownFloor(double Value) { return -1; }
double later(double Value) { return floor(Value); }

double Input = 2.5, Earlier, Later, Builtin;

int main(void) {
  atomic {
    Earlier = earlier(Input);
    Later = later(Input);
    Builtin = __builtin_floor(Input);
  }
  printf("earlier %g, later %g, builtin %g\n", Earlier, Later, Builtin);
}
