// After eight conflicts a block takes the lock.
// RUN: %{cc} -pthread %s -o %t
// RUN: env TMLOWER_METHOD=norec TMLOWER_STATS=1 timeout 60 %t 2>&1 | FileCheck %s
// CHECK: commits: lock=1 {{.*}} norec=8
// CHECK: aborts: conflict=8 needs-lock=0
#include <pthread.h>
#include <stdatomic.h>

__attribute__((transaction_pure)) int _ITM_inTransaction(void);
enum { Retryable = 1 };
enum { Idle,
       Write,
       Stop };
atomic_int Order;
long Contended, Copy;

/// A relaxed block does not wait for the attempt that it spoils.
void *spoil(void *Unused) {
  for (int Now; (Now = Order) != Stop;)
    if (Now == Write) {
      atomic<relaxed> { ++Contended; }
      Order = Idle;
    }
  return 0;
}

__attribute__((transaction_pure)) void awaitWrite(void) {
  for (Order = Write; Order == Write;)
    ;
}

int main(void) {
  pthread_t Other;
  pthread_create(&Other, 0, spoil, 0);
  atomic {
    long Seen = Contended;
    if (_ITM_inTransaction() == Retryable)
      awaitWrite();
    Copy = Seen;
  }
  Order = Stop;
  pthread_join(Other, 0);
  return Copy != 8;
}
