// A block that has run unsafe code keeps the lock while it waits for another thread's static local.
// RUN: %{cxx} -std=c++17 -pthread -I %S/../Inputs/suite %s -o %t && timeout 60 %t
#include "Sleepers.h"
#include <semaphore.h>

sem_t MayFinish;
std::atomic<bool> Begun, HasLock, HasPassed;
int Total;

__attribute__((transaction_pure)) int slowly() {
  Begun = true;
  sem_wait(&MayFinish);
  return 1;
}
int value() {
  static int Value = slowly();
  return Value;
}

int main() {
  sem_init(&MayFinish, 0, 0);
  WatchedThread Initialiser(value);
  while (!Begun)
    std::this_thread::yield();
  WatchedThread Holder([] {
    synchronized { HasLock = true, Total += value(); }
  });
  while (!HasLock)
    std::this_thread::yield();
  Holder.waitUntilAsleep();
  WatchedThread Third([] {
    atomic { ++Total; }
    HasPassed = true;
    sem_wait(&MayFinish);
  });
  Third.waitUntilAsleep();
  bool WasLetIn = HasPassed;
  sem_post(&MayFinish), sem_post(&MayFinish);
  return WasLetIn;
}
