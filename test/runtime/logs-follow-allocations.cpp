// Memory that a block both allocates and frees is given back as the block runs.
// RUN: %{cxx} -O2 %s -o %t && (ulimit -v 60000 && every-method %t)
// RUN: %{cxx} -O1 -fsanitize=address -DROUNDS=20000 %s -o %t && every-method %t
#include <map>
#include <stdexcept>
#include <string>

#ifndef ROUNDS
#define ROUNDS 400000
#endif
std::map<int, std::string> Names{{0, "the one that was there before"}};
const std::string Long(50000, 'm');

void churn() {
  for (int I = 0; I < ROUNDS; ++I) {
    Names[I % 7].assign(100 + I % 300, 'a' + I % 7);
    Names.erase((I + 3) % 7);
    if (I % 100 == 0)
      std::runtime_error(Long.c_str());
  }
}

int main() {
  const auto Before = Names;
  atomic {
    churn();
    for (int I = 0; I < ROUNDS; ++I)
      atomic {
        Names[9].assign(500, 'z');
        __transaction_cancel;
      }
    __transaction_cancel;
  }
  if (Names != Before)
    return 1;
  atomic_cancel { churn(); }
  const auto Committed = Names;
  Names = Before;
  churn();
  return Names != Committed;
}
