; A local of the enclosing function outlives the attempt, so it gets a barrier.
; RUN: %{lower} %s | %{clones} | FileCheck %s
target triple = "x86_64-unknown-linux-gnu"

; CHECK-NOT: %before = alloca
; CHECK: call void @__tmlower_store32
define void @f() {
  %before = alloca i32
  %guard = alloca i8
  %runs = call i32 @__tmlower_begin(ptr %guard, i32 0)
  store i32 1, ptr %before
  call void @__tmlower_end(ptr %guard)
  call void @use(ptr %before)
  ret void
}

declare void @use(ptr)

declare i32 @__tmlower_begin(ptr, i32)
declare void @__tmlower_end(ptr)
