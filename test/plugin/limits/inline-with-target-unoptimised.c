// At -O0, a C inline function with a target attribute has no body to instrument.
// DEFINE: %{verify} = %{cc} --target=x86_64-linux-gnu -c %s -o /dev/null -Xclang -verify-ignore-unexpected=note
// RUN: %{verify} -O0 -Xclang -verify=unoptimised
// RUN: %{verify} -O1 -Xclang -verify=optimised
// optimised-no-diagnostics
int Count;
__attribute__((target("sse4.2"))) inline void bump(void) { ++Count; }

void block(void) {
  atomic {
    bump(); // unoptimised-error {{'bump' has no visible body}}
    __transaction_cancel;
  }
}
