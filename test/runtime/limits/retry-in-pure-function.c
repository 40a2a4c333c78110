// A retry inside a pure function stops the program.
// RUN: %{cc} %s -o %t && not --crash %t 2>&1 | grep 'tmlower: fatal: __transaction_retry'
int Ready;
__attribute__((transaction_pure)) static void await(void) {
  atomic {
    if (!Ready)
      __transaction_retry;
  }
}
int main(void) {
  atomic { await(); }
}
