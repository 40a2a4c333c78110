// -fsyntax-only does not report what is found only in the generated code.
// RUN: %{cc} -fsyntax-only -Xclang -verify=syntax %s
// RUN: %{cc} -c -Xclang -verify=code %s -o /dev/null
// syntax-no-diagnostics
struct {
  volatile int Status;
} First, Second;

void block(void) {
  atomic {          // code-note {{this block may be rolled back}}
    First = Second; // code-error {{a volatile access is unsafe}}
    __transaction_cancel;
  }
}
