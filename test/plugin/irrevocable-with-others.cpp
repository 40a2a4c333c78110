// One compile reports what the front end finds and what the pass finds, once each,
// also from preprocessed source and with paths remapped.
// RUN: not %{cxx} -c %s -o /dev/null 2>&1 | FileCheck %s --implicit-check-not=error:
// RUN: %{cxx} -E %s -o %t.ii && not %{cxx} -c %t.ii -o /dev/null 2>&1 | FileCheck %s --implicit-check-not=error:
// RUN: not %{cxx} -g -ffile-prefix-map=%S=elsewhere -c %s -o /dev/null 2>&1 | FileCheck %s --implicit-check-not=error:
struct {
  volatile int Status;
} First, Second;
void hidden();

void block() {
  atomic_cancel {
    // CHECK: with-others.cpp:[[#@LINE+1]]:5: error: unsafe call in an atomic block: 'hidden' has no visible body
    hidden();
    // CHECK: with-others.cpp:[[#@LINE+1]]:11: error: a volatile access is unsafe in an atomic block
    First = Second;
    // CHECK: with-others.cpp:[[#@LINE-5]]:3: note: this block may be rolled back
  }
}
