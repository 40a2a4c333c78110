; A coverage counter counts every attempt.
; RUN: %{lower} %s | %{clones} | FileCheck %s %{no-other-barrier} --implicit-check-not=irrevocable
target triple = "x86_64-unknown-linux-gnu"

@__llvm_gcov_ctr = global i64 0
@__profc_f = global i64 0

; CHECK: store i64 1, ptr @__llvm_gcov_ctr
; CHECK: atomicrmw
define void @f(ptr %p) {
  %guard = alloca i8
  %runs = call i32 @__tmlower_begin(ptr %guard, i32 0)
  store i64 1, ptr @__llvm_gcov_ctr
  %old = atomicrmw add ptr @__profc_f, i64 1 monotonic
  call void @__tmlower_end(ptr %guard)
  ret void
}

declare i32 @__tmlower_begin(ptr, i32)
declare void @__tmlower_end(ptr)
