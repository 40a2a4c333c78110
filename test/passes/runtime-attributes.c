// The runtime is hardened as the file is, and built for the baseline processor.
// RUN: %{cc} --target=x86_64-linux-gnu -march=haswell -mretpoline -fstack-protector-strong -fstack-clash-protection \
// RUN:   -fzero-call-used-regs=used -S -emit-llvm %s -o - | FileCheck %s
// CHECK: define {{.*}} @bump.block({{.*}} [[BODY:#[0-9]+]]
// CHECK: define {{.*}} @__tmlower_enter{{.*}} [[RUNTIME:#[0-9]+]]
// CHECK: attributes [[BODY]] = {{.*}} sspstrong {{.*}} "target-cpu"="haswell"
// CHECK: attributes [[RUNTIME]] = {{.*}} sspstrong {{.*}} "probe-stack"="inline-asm" {{.*}} "target-cpu"="x86-64"
// CHECK-SAME: "target-features"="+retpoline-indirect-branches,+retpoline-indirect-calls" "zero-call-used-regs"="used"

// With no known baseline, each file keeps a copy to itself.
// RUN: %{cc} --target=mips-linux-gnu -S -emit-llvm %s -o - | FileCheck %s --check-prefix=OWN
// OWN: define internal {{.*}} @__tmlower_enter
int Count;
void bump(void) {
  atomic { ++Count; }
}
