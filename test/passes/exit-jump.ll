; A block that calls unknown code is watched for longjmp and the end of its thread.
; RUN: %{lower} %s | FileCheck %s
target triple = "x86_64-unknown-linux-gnu"

; CHECK-LABEL: define void @f
; CHECK: call i32 @f.block.watched(
; CHECK-LABEL: define internal i32 @f.block.watched
; CHECK: call ptr @__tmlower_watch_jumps
; CHECK: call i32 @__tmlower_enter
; CHECK: call void @__tmlower_stop_watching_jumps
define void @f() {
  %guard = alloca i8
  %runs = call i32 @__tmlower_begin(ptr %guard, i32 1)
  call void @unknown()
  call void @__tmlower_end(ptr %guard)
  ret void
}

declare void @unknown()

declare i32 @__tmlower_begin(ptr, i32)
declare void @__tmlower_end(ptr)
