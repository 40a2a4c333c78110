#include "blocks.h"
int main() {
  std::vector<int> Numbers;
  char Log[8] = "";
  for (int I = 0; I < 6; ++I)
    pushUnless(Numbers, Log, I % 2);
  return Numbers.size() != 3 || strcmp(Log, "xxx") != 0;
}
