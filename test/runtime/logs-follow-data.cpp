// A block that touches the same few cells again and again needs little memory,
// and each cancel still restores the values from its own block's start.
// RUN: %{cxx} -O2 %s -o %t && (ulimit -v 60000 && every-method %t)
long Cells[64], Sum;
const long Rounds = 3000000;

[[gnu::noinline]] long get(long K) { return Cells[K % 64]; }
[[gnu::noinline]] void put(long K) { ++Cells[K % 64]; }

void churn() {
  for (long I = 0; I < Rounds; ++I) {
    put(I);
    Sum += get(I + 1) & 1;
  }
}

bool holds(long Expected) {
  for (long Each : Cells)
    if (Each != Expected)
      return false;
  return true;
}

int main() {
  atomic_cancel { churn(); }
  bool Right = holds(Rounds / 64);
  atomic {
    churn();
    atomic {
      churn();
      __transaction_cancel;
    }
    if (!holds(2 * Rounds / 64))
      return 1;
    for (long I = 0; I < Rounds; ++I)
      atomic_cancel { put(I); }
    __transaction_cancel;
  }
  return !(Right && holds(Rounds / 64));
}
