// An instruction is found beside any kind of comment.
// RUN: %{cc} --target=x86_64-linux-gnu -c -Xclang -verify %s -o /dev/null
int X;
void blocks(void) {
  __transaction_atomic {
    asm("# comment\n\tnop");                // expected-error {{inline assembly is unsafe}}
    asm("/* comment */ nop");               // expected-error {{inline assembly is unsafe}}
    asm("# /*\nnop\n# */");                 // expected-error {{inline assembly is unsafe}}
    asm("cpuid; mfence");                   // expected-error {{inline assembly is unsafe}}
    asm(".byte 0x90");                      // expected-error {{inline assembly is unsafe}}
    asm("cpuid; xchg %%ebx, %0" : "+m"(X)); // expected-error {{inline assembly is unsafe}}
    __transaction_cancel;                   // expected-note@-7 {{this block may be rolled back}}
  }
}
