; A load is direct or calls the runtime, which may abandon the attempt.
; RUN: %{lower} %s | %{clones} | FileCheck %s %{no-other-barrier}
target triple = "x86_64-unknown-linux-gnu"

; CHECK: br i1 [[DIRECT:%[0-9]+]], label
; CHECK: load i64, ptr [[P:%[0-9]+]]
; CHECK: call void @__tmlower_read{{.*}}(ptr %{{.*}}, ptr [[INTO:%[0-9]+]], ptr [[P]], i64 8)
; CHECK: br i1 %{{.*}}, label %unwind
; CHECK: load i64, ptr [[INTO]]
define void @f(ptr %p) {
  %guard = alloca i8
  %runs = call i32 @__tmlower_begin(ptr %guard, i32 0)
  %v = load i64, ptr %p
  call void @use(i64 %v)
  call void @__tmlower_end(ptr %guard)
  ret void
}

declare void @use(i64) "tmlower.pure"

declare i32 @__tmlower_begin(ptr, i32)
declare void @__tmlower_end(ptr)
