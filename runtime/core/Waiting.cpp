// How a retry sleeps until another block commits.
#include "runtime/core/Transaction.h"

using namespace tmlower;
using namespace tmlower::runtime;

[[gnu::noinline]] void runtime::wakeSleepers(Process &P) {
  pthread_mutex_lock(&P.Mutex);
  P.Sleepers.store(0, Relaxed);
  ++P.Wakeups;
  pthread_cond_broadcast(&P.Woken);
  pthread_mutex_unlock(&P.Mutex);
}

/// Called with the lock held, so whoever commits next sees the sleeper.
void runtime::endAttemptAndSleep(Thread &T) {
  Process &P = *T.Shared;
  Undisturbed Scope;
  pthread_mutex_lock(&P.Mutex);
  P.Sleepers.store(1, Relaxed);
  endAttempt(T);
  for (Word Seen = P.Wakeups; P.Wakeups == Seen;)
    pthread_cond_wait(&P.Woken, &P.Mutex);
  pthread_mutex_unlock(&P.Mutex);
}
