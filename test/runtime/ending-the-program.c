// The ways in which C ends a program, none of them declared not to throw.
// RUN: %{cc} -Werror -c %s -o %t.o && %{cxx} -Werror -fno-exceptions -x c++ -c %s -o %t.o
#include <assert.h>
#include <err.h>
#include <stdio.h>
#include <unistd.h>

__attribute__((noreturn)) void die(const char *Why);

void check(int Count) {
  __transaction_atomic {
    if (Count == 0)
      fputs("none\n", stderr), die("none");
    if (Count == 1)
      errx(1, "one");
    if (Count == 2)
      _exit(2);
    if (Count == 3) {
      puts("three");
      assert(!"reached");
    }
    __transaction_cancel;
  }
}
