// A call of a naked function cannot be undone.
// RUN: %{cc} --target=x86_64-linux-gnu -c -Xclang -verify -Xclang -verify-ignore-unexpected=note %s -o /dev/null
__attribute__((naked)) void bare(void) { asm(""); }

void mayRollBack(void) {
  atomic {
    bare(); // expected-error {{is a naked function}}
    __transaction_cancel;
  }
}

void commits(void) {
  atomic { bare(); } // expected-warning {{is a naked function}}
}
