; errno is logged before a function that may set it, and the block stays speculative.
; RUN: %{lower} %s | %{clones} | FileCheck %s --implicit-check-not='call void @__tmlower'
target triple = "x86_64-unknown-linux-gnu"

; CHECK: call void @__tmlower_save_errno
; CHECK: call double @erf(
define void @f(double %v) {
  %guard = alloca i8
  %runs = call i32 @__tmlower_begin(ptr %guard, i32 0)
  %r = call double @erf(double %v)
  call void @__tmlower_end(ptr %guard)
  ret void
}

declare double @erf(double)

declare i32 @__tmlower_begin(ptr, i32)
declare void @__tmlower_end(ptr)
