// va_start is refused directly inside a block.
// RUN: %{cc} -c -Xclang -verify %s -o /dev/null
#include <stdarg.h>

int Total;

void inside(int Count, ...) {
  va_list List;
  synchronized { va_start(List, Count); } // expected-error {{va_start cannot be used in a transactional block}}
  va_end(List);
}

void before(int Count, ...) {
  va_list List;
  va_start(List, Count);
  atomic { Total += va_arg(List, int); }
  va_end(List);
}
