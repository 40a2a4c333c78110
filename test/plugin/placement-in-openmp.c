// An OpenMP region does not hide a misplaced cancel.
// RUN: %{cc} -fopenmp -fsyntax-only -Xclang -verify %s
void regions(void) {
#pragma omp parallel
  {
    atomic { __transaction_cancel; }
    __transaction_cancel; // expected-error {{must be directly within an atomic block}}
  }
}
