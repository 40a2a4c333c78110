// A block in an OpenMP region is checked, and so is a region in a block.
// RUN: %{cxx} -fopenmp -c %s -o /dev/null -Xclang -verify -Xclang -verify-ignore-unexpected=note
#include <cstdio>
#include <string>

int Total;
std::string Text;

void regions() {
#pragma omp parallel for
  for (int I = 0; I < 4; ++I) {
    atomic_cancel { std::puts("undone?"); } // expected-error {{'puts' is a library function}}
    atomic { std::puts("once"); }           // expected-warning {{'puts' is a library function}}
    atomic_cancel { Text.append("safe"); }
  }
  atomic_cancel {
#pragma omp parallel // expected-error {{'__kmpc_fork_call' has no visible body}}
    ++Total;
  }
}
