// An exception that leaves any spelling of a plain atomic block stops the program.
// RUN: %{cxx} %s -o %t
// RUN: for which in 0 1 2 3 4 5; do not --crash %t $which || exit 1; done 2>&1 | FileCheck %s
// CHECK-COUNT-6: fatal: an exception left an atomic block that does not allow it
// clang-format off
int main(int, char **Argv) {
  try {
    switch (*Argv[1]) {
    case '0': atomic<> { throw 1; }
    case '1': atomic do { throw 1; }
    case '2': atomic<relaxed> { throw 1; }
    case '3': atomic<acquire> { throw 1; }
    case '4': atomic<release> { throw 1; }
    case '5': atomic<acq_rel> { throw 1; }
    }
  } catch (int) {
  }
}
