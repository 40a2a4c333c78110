; A nested block that cannot be cancelled is part of the instrumented one around it.
; RUN: %{lower} %s | %{clones} | FileCheck %s --implicit-check-not=__tmlower_enter
target triple = "x86_64-unknown-linux-gnu"

; CHECK-LABEL: define {{.*}} @__tmlower_clone.f.block.local
; CHECK: call i32 @__tmlower_clone.f.block.block.local
define void @f(ptr %p) {
  %guard = alloca i8
  %inner = alloca i8
  %runs = call i32 @__tmlower_begin(ptr %guard, i32 0)
  %inner.runs = call i32 @__tmlower_begin(ptr %inner, i32 0)
  store i32 1, ptr %p
  call void @__tmlower_end(ptr %inner)
  call void @__tmlower_end(ptr %guard)
  ret void
}

declare i32 @__tmlower_begin(ptr, i32)
declare void @__tmlower_end(ptr)
