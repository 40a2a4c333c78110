; A nested block that can be cancelled has a frame, and never runs plain.
; RUN: %{lower} %s | %{clones} | FileCheck %s --implicit-check-not=@f.block.block
target triple = "x86_64-unknown-linux-gnu"

; CHECK-LABEL: define {{.*}} @__tmlower_clone.f.block.local
; CHECK: call i32 @__tmlower_enter{{.*}}, i32 signext 0)
; CHECK: call i32 @__tmlower_leave
define void @f(ptr %p) {
  %guard = alloca i8
  %inner = alloca i8
  %runs = call i32 @__tmlower_begin(ptr %guard, i32 0)
  %inner.runs = call i32 @__tmlower_begin(ptr %inner, i32 8)
  store i32 1, ptr %p
  call void @__tmlower_end(ptr %inner)
  call void @__tmlower_end(ptr %guard)
  ret void
}

declare i32 @__tmlower_begin(ptr, i32)
declare void @__tmlower_end(ptr)
