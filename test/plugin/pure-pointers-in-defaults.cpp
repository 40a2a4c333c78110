// A template's default arguments and member initializers are instantiated on
// their own, and their calls through pure pointers are marked too.
// RUN: %{cxx} -S -emit-llvm -Xclang -disable-llvm-passes %s -o - | FileCheck %s
// CHECK-COUNT-2: call {{.*}}@__tmlower_pure_pointer
// CHECK-NOT: call {{.*}}@__tmlower_pure_pointer
int (*Pure)(long) __attribute__((transaction_pure));
template <typename T>
struct Generic {
  int Member = Pure(sizeof(T));
  int add(int N = Pure(alignof(T))) { return Member + N; }
};
int use() { return Generic<int>().add(); }
