; A block that reaches a retry is flagged to run with a log. Only plain code stops at it.
; RUN: %{lower} %s | FileCheck %s
target triple = "x86_64-unknown-linux-gnu"

; CHECK: @tmlower.site = {{.*}} { i64 4352,
; CHECK-LABEL: define void @wait
; CHECK: call void @__tmlower_retry
; CHECK-LABEL: define {{.*}} @__tmlower_clone.f.block
; CHECK-NOT: call void @__tmlower_retry
; CHECK: call void @__tmlower_direct___tmlower_retry
define void @f() {
  %guard = alloca i8
  %runs = call i32 @__tmlower_begin(ptr %guard, i32 0)
  call void @wait()
  call void @__tmlower_end(ptr %guard)
  ret void
}

define void @wait() {
  call void @__tmlower_retry()
  ret void
}

declare void @__tmlower_retry()

declare i32 @__tmlower_begin(ptr, i32)
declare void @__tmlower_end(ptr)
