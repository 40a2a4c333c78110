// Waiting in the runtime is no cancellation point, so no thread dies there.
// RUN: each-level %t %{cxx} %s
#include <pthread.h>
#include <unistd.h>

bool Ready;
int Finished;

void *waitForReady(void *) {
  atomic {
    if (!Ready)
      __transaction_retry;
    ++Finished;
  }
  pthread_testcancel();
  return nullptr;
}

bool endsCancelled(pthread_t Thread) {
  void *Result;
  pthread_join(Thread, &Result);
  return Result == PTHREAD_CANCELED;
}

int main() {
  pthread_t Retrying, Queueing;
  pthread_create(&Retrying, nullptr, waitForReady, nullptr);
  usleep(20000);
  pthread_cancel(Retrying);
  synchronized {
    pthread_create(&Queueing, nullptr, waitForReady, nullptr);
    pthread_cancel(Queueing);
    usleep(20000);
    Ready = true;
  }
  return !endsCancelled(Retrying) || !endsCancelled(Queueing) || Finished != 2;
}
