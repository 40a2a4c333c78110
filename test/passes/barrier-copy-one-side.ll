; A copy to or from private memory has a barrier on the shared side alone.
; RUN: %{lower} %s | %{clones} | FileCheck %s %{no-other-barrier}
target triple = "x86_64-unknown-linux-gnu"

; CHECK: call void @__tmlower_read{{.*}}, i64 99)
; CHECK: call void @__tmlower_write{{.*}}, i64 99)
define void @f(ptr %p) {
  %guard = alloca i8
  %own = alloca [99 x i8]
  %runs = call i32 @__tmlower_begin(ptr %guard, i32 0)
  call void @llvm.memcpy.p0.p0.i64(ptr %own, ptr %p, i64 99, i1 false)
  call void @use(ptr %own)
  call void @llvm.memcpy.p0.p0.i64(ptr %p, ptr %own, i64 99, i1 false)
  call void @__tmlower_end(ptr %guard)
  ret void
}

declare void @use(ptr) "tmlower.pure"

declare i32 @__tmlower_begin(ptr, i32)
declare void @__tmlower_end(ptr)
