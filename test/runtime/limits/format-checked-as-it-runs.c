// A format that is not a constant cannot be rolled back if it has %n, or %m for scanf.
// RUN: %{cc} %s -o %t && %t print %%d && %t scan %%d
// RUN: not --crash %t print %%n 2>&1 | FileCheck %s -DLETTER=n
// RUN: not --crash %t scan %%ms 2>&1 | FileCheck %s -DLETTER=m
// CHECK: fatal: a block cannot be cancelled or retried: {{.*}}a format with '%[[LETTER]]'
#include <stdio.h>

char Text[16], *Word;
int Number;

int main(int Count, char **Argv) {
  const char *Format = Argv[2];
  atomic {
    if (*Argv[1] == 's')
      sscanf("12", Format, Format[1] == 'm' ? (void *)&Word : &Number);
    else if (Format[1] == 'n')
      snprintf(Text, sizeof Text, Format, &Number);
    else
      snprintf(Text, sizeof Text, Format, 12);
    __transaction_cancel;
  }
  return *Text || Number;
}
