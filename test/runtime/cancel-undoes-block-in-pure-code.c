// A block that pure code runs is undone by a nested cancel, even if the outermost block has no log.
// RUN: each-level %t %{cc} %s
int Count;

__attribute__((transaction_pure)) static void raiseCount(void) {
  atomic { ++Count; }
}

int main(void) {
  atomic {
    raiseCount();
    atomic {
      raiseCount();
      __transaction_cancel;
    }
  }
  return Count != 1;
}
