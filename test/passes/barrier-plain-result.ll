; Memory that a pure function returns into is logged first.
; RUN: %{lower} %s | %{clones} | FileCheck %s %{no-other-barrier}
target triple = "x86_64-unknown-linux-gnu"

; CHECK: call void @__tmlower_will_write{{.*}}, i64 40)
; CHECK: call void @make(
define void @f(ptr %p) {
  %guard = alloca i8
  %runs = call i32 @__tmlower_begin(ptr %guard, i32 0)
  call void @make(ptr sret([5 x i64]) %p)
  call void @__tmlower_end(ptr %guard)
  ret void
}

declare void @make(ptr sret([5 x i64])) "tmlower.pure"

declare i32 @__tmlower_begin(ptr, i32)
declare void @__tmlower_end(ptr)
