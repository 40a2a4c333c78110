// A block runs plain beside other readers only if its plain version writes nothing
// shared, whatever the optimiser has made of its clone.
// RUN: %{cxx} -O2 -Rpass=tmlower -c %s -o /dev/null 2>&1 | FileCheck %s
#include <map>

int Depth;
std::map<int, int> Table;

static void add(int &To, int Amount) { To += Amount; }

void writesBack() {
  // CHECK-DAG: read-only.cpp:[[#@LINE+1]]:3: remark: {{.*}} under the lock, or speculatively with 0 read and 0 write
  atomic { add(Depth, 0); }
}

int looksUp(int Key) {
  // CHECK-DAG: read-only.cpp:[[#@LINE+1]]:3: remark: {{.*}} or beside other readers
  atomic {
    int Own = 0;
    add(Own, Depth);
    auto Found = Table.find(Key);
    return Found == Table.end() ? Own : Found->second;
  }
}
