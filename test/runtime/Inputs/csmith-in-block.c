// Runs the Csmith program PROGRAM in a block that cancels, and then for real.
// It must print what it prints when built with -DPLAIN and no plugin.
#include <stdarg.h>
#include <stdio.h>

static unsigned Checksum;

/// The program's only output is its checksum. Printing it would take the lock.
static int record(const char *Format, ...) {
  va_list Arguments;
  va_start(Arguments, Format);
  Checksum = va_arg(Arguments, unsigned);
  va_end(Arguments);
  return 0;
}

#define printf record
#define main runProgram
#include PROGRAM
#undef main
#undef printf

int main(void) {
#ifdef PLAIN
  runProgram();
#else
  atomic {
    runProgram();
    __transaction_cancel;
  }
  if (Checksum != 0)
    return 1;
  atomic { runProgram(); }
#endif
  printf("%X\n", Checksum);
}
