// Processes that exit together leave one whole profile.
// RUN: %{cc} %s -o %t
// RUN: for round in $(seq 20); do TMLOWER_PROFILE=%t.json %t | cat && python3 -m json.tool %t.json > /dev/null || exit 1; done
#include <unistd.h>

int Count;
int main(void) {
  for (int Round = 0; Round < 4; ++Round) {
    atomic { ++Count; }
    fork();
  }
  atomic { --Count; }
}
