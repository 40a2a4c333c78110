// A block runs uninstrumented beside other readers only if its plain version is known to change nothing.
// RUN: for level in -O1 -O2 -Oz; do %{cxx} $level -Rpass=tmlower -c %s -o /dev/null 2>&1 | FileCheck %s || exit 1; done
#include <cstdlib>
#include <cstring>

int Depth, Table[4];
char Text[8];

static int visit() {
  ++Depth;
  int Seen = Table[0];
  --Depth;
  return Seen;
}
static int apply(int (*Step)()) { return Step(); }
static int compare(const void *, const void *) {
  atomic { return ++Depth; }
}
__attribute__((transaction_pure)) static bool search() { return bsearch(Table, Table, 4, sizeof(int), compare); }
__attribute__((transaction_pure)) static char *duplicate() { return strdup(Text); }
__attribute__((transaction_pure)) static size_t measure() { return strlen(Text); }

// clang-format off
// CHECK-DAG: .cpp:[[#@LINE+1]]:{{.*}} under the lock, or spec
int throughPointer() { atomic { return apply(visit); } }
// CHECK-DAG: .cpp:[[#@LINE+1]]:{{.*}} under the lock, or spec
bool throughCallback() { atomic { return search(); } }
// CHECK-DAG: .cpp:[[#@LINE+1]]:{{.*}} under the lock, or spec
char *allocatingInPureCode() { atomic { return duplicate(); } }
// CHECK-DAG: .cpp:[[#@LINE+1]]:{{.*}} under the lock, or spec
char *allocatingInLibrary() { atomic { return strerror(Depth); } }
// CHECK-DAG: .cpp:[[#@LINE+1]]:{{.*}} under the lock, or spec
int allocatingInPlainCodeOnly() { atomic { free(malloc(8)); return Depth; } }
// CHECK-DAG: .cpp:[[#@LINE+1]]:{{.*}} beside other readers
size_t reading() { atomic { return measure() + strspn(Text, "ab"); } }
