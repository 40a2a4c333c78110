// A jump into a block is an error, as is a cancel with nothing to cancel.
// RUN: %{cxx} -fsyntax-only -Xclang -verify -Xclang -verify-ignore-unexpected=note %s
// RUN: %{cc} -x c -fsyntax-only -Xclang -verify -Xclang -verify-ignore-unexpected=note %s
// RUN: %{cxx} -DCANCEL -fsyntax-only -Xclang -verify=cancel %s
int X;

#ifndef CANCEL
void jumps(int Which) {
  goto Inside; // expected-error {{cannot jump from this goto statement to its label}}
  atomic {
  Inside:
    ++X;
  }
  switch (Which) {
    synchronized {
    case 1: // expected-error {{cannot jump from switch statement to this case label}}
      ++X;
    }
  }
}
#else
void cancels() {
  __transaction_cancel; // cancel-error {{must be directly within an atomic block}}
  synchronized {
    __transaction_cancel; // cancel-error {{must be directly within an atomic block}}
  }
  atomic {
    [] { __transaction_cancel; }(); // cancel-error {{must be directly within an atomic block}}
    __transaction_cancel [[outer]]; // cancel-error {{must be within an [[outer]] block}}
  }
}
#endif
