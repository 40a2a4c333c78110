// In C++, pthread_exit or a cancellation in atomic or atomic_cancel stops the program.
// RUN: %{cxx} -pthread %s -o %t
// RUN: for how in exit cancel; do %t commit $how && not --crash %t atomic $how && not --crash %t undo $how || exit 1; done 2>&1 | FileCheck %s
// CHECK: fatal: an exception left an atomic block that does not allow it
// CHECK: fatal: {{.*}}cannot leave atomic_cancel
// CHECK: fatal: an exception left an atomic block that does not allow it
// CHECK: fatal: {{.*}}cannot leave atomic_cancel
#include <pthread.h>

char Kind, How;
int Count;

__attribute__((transaction_pure)) void leave() {
  if (How == 'e')
    pthread_exit(nullptr);
  pthread_cancel(pthread_self());
  pthread_testcancel();
}

void *work(void *) {
  if (Kind == 'a')
    atomic { ++Count, leave(); }
  else if (Kind == 'u')
    atomic_cancel { ++Count, leave(); }
  else
    atomic_commit { ++Count, leave(); }
  return nullptr;
}

int main(int, char **Argv) {
  Kind = *Argv[1], How = *Argv[2];
  pthread_t Other;
  pthread_create(&Other, nullptr, work, nullptr);
  pthread_join(Other, nullptr);
  atomic { return Count != 1; }
}
