// An atomic block may not be left by __builtin_longjmp.
// RUN: %{cc} --target=x86_64-linux-gnu -fsyntax-only -Xclang -verify %s
void *Back[5];

void block(void) {
  atomic { __builtin_longjmp(Back, 1); } // expected-error {{'__builtin_longjmp' is a library function that cannot be undone}}
}
