; A safe function's clone has a symbol, unless another definition may take its place.
; RUN: %{lower} %s | FileCheck %s
target triple = "x86_64-unknown-linux-gnu"

@x = global i32 0

; CHECK: @tmlower.clones = {{.*}} [ptr @fixed, ptr @fixed, ptr @__tmlower_clone.fixed, ptr @weak, ptr @weak.own, ptr @__tmlower_clone.weak.local]
; CHECK: define dso_local void @__tmlower_clone.fixed()
; CHECK: define internal void @__tmlower_clone.weak.local()
define void @f() {
  %guard = alloca i8
  %runs = call i32 @__tmlower_begin(ptr %guard, i32 0)
  store i32 1, ptr @x
  call void @__tmlower_end(ptr %guard)
  ret void
}

define dso_local void @fixed() "tmlower.safe" {
  store i32 1, ptr @x
  ret void
}

define weak void @weak() "tmlower.safe" {
  store i32 1, ptr @x
  ret void
}

declare i32 @__tmlower_begin(ptr, i32)
declare void @__tmlower_end(ptr)
