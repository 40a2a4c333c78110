; A copy between shared places is one barrier.
; RUN: %{lower} %s | %{clones} | FileCheck %s %{no-other-barrier}
target triple = "x86_64-unknown-linux-gnu"

; CHECK: call void @__tmlower_move{{.*}}, i64 99)
define void @f(ptr %p, ptr %q) {
  %guard = alloca i8
  %runs = call i32 @__tmlower_begin(ptr %guard, i32 0)
  call void @llvm.memmove.p0.p0.i64(ptr %p, ptr %q, i64 99, i1 false)
  call void @__tmlower_end(ptr %guard)
  ret void
}

declare i32 @__tmlower_begin(ptr, i32)
declare void @__tmlower_end(ptr)
