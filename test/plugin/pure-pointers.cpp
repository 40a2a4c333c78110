// The callee of a call through a pure function type passes through a marker.
// RUN: %{cxx} -std=c++17 -S -emit-llvm -Xclang -disable-llvm-passes %s -o - | FileCheck %s --check-prefixes=CHECK,CXX
// RUN: %{cc} -x c -S -emit-llvm -Xclang -disable-llvm-passes %s -o - | FileCheck %s
#define PURE __attribute__((transaction_pure))
typedef int Pure(int) PURE;
Pure *Global, *Table[2], *get(void);
int (*Plain)(int);
struct Fields {
  int (*Call)(int) PURE;
};

// CHECK-NOT: annotation
// CHECK-LABEL: define {{.*}}marked
// CHECK: [[CALLEE:%[a-z0-9]+]] = call {{.*}}ptr @__tmlower_pure_pointer(ptr
// CHECK-NEXT: call {{.*}}i32 [[CALLEE]](i32 noundef 1)
// CHECK-COUNT-5: call {{.*}}ptr @__tmlower_pure_pointer(ptr
// CHECK-NOT: annotation
void marked(struct Fields *Object, int (*Parameter)(int) PURE) {
  Global(1);
  (*Table[1])(2), get()(3), Object->Call(4), Parameter(5), ((Pure *)Plain)(6);
}

// CHECK-LABEL: define {{.*}}unmarked
// CHECK-NOT: @__tmlower_pure_pointer
// CHECK: ret void
void unmarked(int Which) {
  Plain(1), (Which ? Global : Plain)(2), ((int (*)(int))Global)(3);
}

#ifdef __cplusplus
template <typename T>
int generic() { return Global(7); }
// CXX-LABEL: define {{.*}}apply
// CXX: @__tmlower_pure_pointer
// CXX-LABEL: define {{.*}}genericIc
// CXX: @__tmlower_pure_pointer
// CXX-NOT: @__tmlower_pure_pointer
// CXX-LABEL: define {{.*}}genericIl
// CXX: @__tmlower_pure_pointer
// CXX-NOT: @__tmlower_pure_pointer
// CXX: ret i32

constexpr int same(int N) { return N; }
constexpr int apply(Pure &F) { return F(8); }
static_assert(apply(same) == 8);
int use() { return apply(*Global) + generic<char>() + generic<long>(); }
#endif
