// RUN: %{cxx} -std=c++17 -O2 -pthread %s -o %t
// RUN: env TMLOWER_METHOD=orec TMLOWER_PROFILE=1 %t 2>&1 | FileCheck %s
// RUN: env TMLOWER_METHOD=orec TMLOWER_PROFILE=%t.json %t
// RUN: python3 -m json.tool %t.json | FileCheck %s --check-prefix=JSON
// RUN: env TMLOWER_PROFILE=%t.missing/x.json %t 2>&1 | grep 'cannot write the profile'
// RUN: env TMLOWER_PROFILE=0 %t 2>&1 | count 0
#include <atomic>
#include <sched.h>
#include <thread>
#include <unistd.h>

alignas(64) long Contended[8];
alignas(64) long Quiet;

int main() {
  // CHECK: tmlower: profile, costliest block first
  // CHECK-NEXT: profile.cpp:[[#@LINE+3]]: time {{[0-9.]+}} ms, waiting {{.*}} 1 runs
  // CHECK-NEXT: commits: lock (1)
  // CHECK: alone: {{.*}}usleep{{.*}} (1)
  synchronized { usleep(1500000); }

  // CHECK-DAG: profile.cpp:[[#@LINE+3]]: {{.*}} 5 runs
  // CHECK-DAG: aborts: {{.*}}cancel (5)
  for (int Round = 0; Round < 5; ++Round)
    atomic {
      ++Quiet;
      __transaction_cancel;
    }

  // A thread's first look at a line that another has written is a conflict.
  // CHECK-DAG: conflicts: Contended+24 (1)
  std::thread Other([] {
    atomic { ++Quiet; }
    atomic { ++Contended[3]; }
  });
  Other.join();
  atomic { Quiet = Contended[3]; }
}

// JSON: "format": 1
// JSON: "block": "{{.*}}profile.cpp:20"
// JSON: "commits": {
// JSON-NEXT: "lock": 1
