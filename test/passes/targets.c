// Each target gets its intrinsics and its mapping's rows, with no flag.
// RUN: %{cc} --target=x86_64-linux-gnu -O2 -S -emit-llvm %s -o - | FileCheck %s --check-prefix=X86-IR
// RUN: %{cc} --target=powerpc64le-linux-gnu -O2 -S -emit-llvm %s -o - | FileCheck %s --check-prefix=PPC-IR
// RUN: %{cc} --target=aarch64-linux-gnu -O2 -S -emit-llvm %s -o - | FileCheck %s --check-prefix=ARM-IR
// X86-IR-DAG: call {{.*}} @llvm.x86.xbegin
// X86-IR-DAG: call {{.*}} @llvm.x86.xend
// PPC-IR-DAG: call {{.*}} @llvm.ppc.tbegin
// PPC-IR-DAG: call {{.*}} @llvm.ppc.tend
// ARM-IR-DAG: call {{.*}} @llvm.aarch64.tstart
// ARM-IR-DAG: call {{.*}} @llvm.aarch64.tcommit

// RUN: %{cc} --target=x86_64-linux-gnu -O2 -c %s -o - | mnemonics | FileCheck %s --check-prefix=X86
// X86-DAG: movl testl jne movl xchgl testl jne
// X86-DAG: xbegin {{[a-z ]*}} movl testl jne {{[a-z ]*}} xabort
// X86-DAG: cpuid
// RUN: %{cc} --target=powerpc64le-linux-gnu -O2 -c %s -o - | mnemonics | FileCheck %s --check-prefix=PPC
// PPC-DAG: lwarx cmpwi bf- li stwcx. li bf- li sync
// PPC-DAG: sync li stw
// PPC-DAG: tbegin. {{[a-z. ]*}} lwz cmpwi bf- {{[a-z. ]*}} tabort.
// RUN: %{cc} --target=aarch64-linux-gnu -O2 -c %s -o - | mnemonics | FileCheck %s --check-prefix=ARM
// ARM-DAG: ldaxr cbnz mov stxr cbnz dmb
// ARM-DAG: mov stlr
// ARM-DAG: tstart {{[a-z. ]*}} ldr cbnz {{[a-z. ]*}} tcancel

// Other targets get the software path, in either word size and byte order.
// RUN: for target in riscv64 i686 s390x mips; do \
// RUN:   %{cc} --target=$target-linux-gnu -O2 -S %s -o - | FileCheck %s --check-prefix=OTHER || exit 1; done
// OTHER-NOT: {{xbegin|tbegin|tstart}}
// OTHER: __tmlower_enter
// OTHER-NOT: {{xbegin|tbegin|tstart}}
// RUN: not %{cc} --target=x86_64-windows-msvc -c %s -o /dev/null 2>&1 | FileCheck %s --check-prefix=SYSTEM
// SYSTEM: error: {{.*}}transactions need Linux

// A mapping of one's own is what gets emitted.
// RUN: %{cc} --target=aarch64-linux-gnu -fplugin-arg-tmlower-mapping=%{root}/mappings/textbook-armv8.yaml \
// RUN:   -O2 -c %s -o - | mnemonics | FileCheck %s --check-prefix=TEXTBOOK --implicit-check-not='stxr cbnz dmb'
// TEXTBOOK: ldaxr cbnz mov stxr cbnz
// RUN: sed 's/acquire: .*dmb.ish]/acquire: [ldapr, ctrl, swpal, ctrl]/; s/\[tstart/[dmb.ishst, tstart, isb/' \
// RUN:   %{root}/mappings/armv8.yaml > %t.yaml
// RUN: %{cc} --target=aarch64-linux-gnu -fplugin-arg-tmlower-mapping=%t.yaml -O2 -c %s -o - | mnemonics | FileCheck %s --check-prefix=OWN
// OWN-DAG: ldapr cbnz mov swpal cbnz
// OWN-DAG: dmb tstart {{[a-z. ]*}} isb ldr

// RUN: sed 's/acquire: .*dmb.ish]/acquire: [ldaxr, stxr, ctrl]/' %{root}/mappings/armv8.yaml > %t.yaml
// RUN: not %{cc} --target=aarch64-linux-gnu -fplugin-arg-tmlower-mapping=%t.yaml -c %s -o /dev/null 2>&1 | FileCheck %s --check-prefix=ROW
// ROW: error: {{.*}}.yaml:{{[0-9]+}}:3: row 'lock.acquire' cannot be emitted: no 'ctrl' tests the result of 'ldaxr'
// RUN: not %{cc} --target=x86_64-linux-gnu -fplugin-arg-tmlower-mapping=%t.yaml -c %s -o /dev/null 2>&1 | FileCheck %s --check-prefix=ARCH
// ARCH: error: {{.*}}this mapping is for ARMv8
// RUN: not %{cc} -fplugin-arg-tmlower-maping=x -c %s -o /dev/null 2>&1 | FileCheck %s --check-prefix=OPTION
// OPTION: error: {{.*}}unknown option 'maping'; did you mean 'mapping'?

int Count;
void bump(void) {
  atomic { ++Count; }
}
