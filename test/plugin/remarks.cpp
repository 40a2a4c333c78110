// RUN: %{cxx} --target=powerpc64le-linux-gnu -O2 -Rpass=tmlower -c %s -o /dev/null 2>&1 | FileCheck %s
int X, Y;
const int Table[] = {1, 2};
void print();

int blocks(int I) {
  // Repeated accesses, constants, locals and new memory need no barrier.
  // CHECK-DAG: remarks.cpp:[[#@LINE+1]]:3: remark: atomic block runs in hardware, uninstrumented under the lock, or speculatively with 1 read and 1 write barriers [
  atomic {
    int *New = new int[2]{I, X};
    Y = X + X + Table[I] + New[I];
  }
  // CHECK-DAG: remarks.cpp:[[#@LINE+1]]:3: remark: synchronized block runs uninstrumented {{.*}} it goes irrevocable at a call of 'print()'
  synchronized { print(); }

  // CHECK-DAG: remarks.cpp:[[#@LINE+1]]:3: remark: {{.*}} beside other readers, or speculatively with 1 read and 0 write
  atomic { return X; }
}

void cancels() {
  // CHECK-DAG: remarks.cpp:[[#@LINE+1]]:3: remark: {{.*}} with an undo log under the lock
  atomic_cancel { ++X; }
}
