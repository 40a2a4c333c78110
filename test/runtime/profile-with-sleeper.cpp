// A thread that is still asleep at exit adds no nonsense to the profile.
// RUN: %{cxx} -std=c++17 -O1 -pthread -I %S/Inputs/suite %s -o %t
// RUN: env TMLOWER_PROFILE=1 %t 2>&1 | FileCheck %s
#include "Sleepers.h"

int Work;

int main() {
  (new WatchedThread([] {
    // CHECK: sleeper.cpp:[[#@LINE+1]]: time 0.000 ms, {{.*}}, asleep 0.000 ms
    atomic {
      if (!Work)
        __transaction_retry;
    }
  }))->waitUntilAsleep();
}
