// setjmp is refused directly inside a block.
// RUN: %{cc} -c -Xclang -verify %s -o /dev/null
#include <setjmp.h>

jmp_buf Back;

void direct(void) {
  synchronized { setjmp(Back); } // expected-error {{setjmp, or suspending a coroutine, cannot be used in a transactional block}}
}

static void callee(void) { setjmp(Back); }
void indirect(void) {
  synchronized { callee(); }
}
