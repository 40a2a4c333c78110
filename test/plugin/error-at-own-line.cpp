// An error stands at the last line of the user's own on the way to its cause, and
// each such line gets one.
// RUN: %{cxx} -fsyntax-only -Xclang -verify -Xclang -verify-ignore-unexpected=note %s
// RUN: not %{cxx} -c %s -o /dev/null 2>&1 | FileCheck %s --implicit-check-not=error:
#include <algorithm>
#include <atomic>
#include <cstdio>
#include <mutex>

std::atomic<int> Hits, Misses;
std::mutex Lock;
int Numbers[9];

void count() {
  // CHECK: error-at-own-line.cpp:[[#@LINE+3]]:3: error:
  // CHECK: atomic_base.h:{{.*}} note: 'std::__atomic_base<int>::operator++' has an atomic operation here
  // CHECK: error-at-own-line.cpp:{{.*}} note: reached through this call of 'count'
  ++Hits; // expected-error {{'std::__atomic_base<int>::operator++' leads to an atomic operation}}
  // CHECK: error-at-own-line.cpp:[[#@LINE+1]]:3: error:
  ++Misses; // expected-error {{leads to an atomic operation}}
}

int main() {
  atomic {
    count();
    // CHECK: error-at-own-line.cpp:[[#@LINE+1]]:{{.*}} error:
    std::lock_guard<std::mutex> Held(Lock); // expected-error {{leads to 'pthread_mutex_}}
    std::sort(Numbers, Numbers + 9, [](int A, int B) {
      // CHECK: error-at-own-line.cpp:[[#@LINE+1]]:7: error:
      std::puts("comparing"); // expected-error {{'puts' is a library function}}
      return A < B;
    });
  }
}
