// A block that does not acquire cannot make data private, since it may end while an earlier reader still runs.
// RUN: %{cc} -pthread %s -o %t
// RUN: for method in tml-sc tml-ra norec; do TMLOWER_METHOD=$method timeout 60 %t || exit 1; done
#include <pthread.h>
#include <stdatomic.h>

atomic_int Reading, Withdrawn, Overlapped;
int IsShared = 1;

__attribute__((transaction_pure)) void useData(void) {
  for (Reading = 1; !Withdrawn;)
    ;
  Overlapped = 1;
}

void *reader(void *Unused) {
  atomic {
    if (IsShared)
      useData();
  }
  return 0;
}

int main(void) {
  pthread_t Other;
  pthread_create(&Other, 0, reader, 0);
  while (!Reading)
    ;
  atomic<release> { IsShared = 0; }
  Withdrawn = 1;
  pthread_join(Other, 0);
  return !Overlapped;
}
