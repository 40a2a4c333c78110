// With debug information a block shares its function's frame. When its thread
// ends inside it, its locals are still destroyed before it commits.
// RUN: %{cxx} -O0 -g -pthread %s -o %t && every-method %t
#include <pthread.h>

extern "C" int _ITM_inTransaction();
int DestroyedInside;

struct Local {
  ~Local() { DestroyedInside = _ITM_inTransaction(); }
};

static void *work(void *) {
  synchronized {
    Local Own;
    pthread_exit(nullptr);
  }
}

int main() {
  pthread_t Other;
  pthread_create(&Other, nullptr, work, nullptr);
  pthread_join(Other, nullptr);
  atomic { return !DestroyedInside; }
}
