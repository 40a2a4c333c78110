// A pointer to a function that may cancel the outer block needs such a block.
// RUN: %{cc} -fsyntax-only -Xclang -verify %s
// clang-format off
void (*GiveUp)(void) __attribute__((transaction_may_cancel_outer));

void blocks(void) {
  __transaction_atomic [[outer]] { GiveUp(); }
  __transaction_atomic { GiveUp(); } // expected-error {{must be within an [[outer]] block}}
}
