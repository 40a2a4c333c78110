// A scanf format with %m cannot be undone.
// RUN: %{cc} -c -Xclang -verify -Xclang -verify-ignore-unexpected=note %s -o /dev/null
#include <stdio.h>

char *Word, Buffer[8];

void mayRollBack(const char *Text) {
  atomic {
    sscanf(Text, "%%m %7s", Buffer);
    sscanf(Text, "%ms", &Word); // expected-error {{allocates for '%m'}}
    __transaction_cancel;
  }
}

void commits(const char *Text) {
  atomic { sscanf(Text, "%ms", &Word); } // expected-warning {{allocates for '%m'}}
}
