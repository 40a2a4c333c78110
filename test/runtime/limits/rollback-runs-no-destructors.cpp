// A rollback runs no destructors, and undoes what they would have done.
// RUN: %{cxx} %s -o %t && every-method %t
int Alive, Destructions;
__attribute__((transaction_pure)) void note() { ++Destructions; }

struct Local {
  Local() { ++Alive; }
  ~Local() { --Alive, note(); }
};

void run(bool Cancels) {
  atomic {
    Local Own;
    if (Cancels)
      __transaction_cancel;
  }
}

int main() {
  run(true);
  if (Alive != 0 || Destructions != 0)
    return 1;
  run(false);
  return Alive != 0 || Destructions == 0;
}
