// A vsscanf of over 64 values cannot be rolled back.
// RUN: %{cc} %s -o %t && %t 64
// RUN: not --crash %t 65 2>&1 | FileCheck %s
// CHECK: fatal: a block cannot be cancelled or retried: {{.*}}a vsscanf of over 64 values
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define FOUR(Each) Each, Each, Each, Each
char Input[200], Format[200];
int Number;

void scanAndCancel(int Unused, ...) {
  va_list List;
  va_start(List, Unused);
  atomic {
    vsscanf(Input, Format, List);
    __transaction_cancel;
  }
  va_end(List);
}

int main(int Count, char **Argv) {
  for (int Left = atoi(Argv[1]); Left > 0; --Left)
    strcat(Input, "7 "), strcat(Format, "%d");
  scanAndCancel(0, FOUR(FOUR(FOUR(&Number))), &Number);
  return Number;
}
