; A call that returns twice cannot be moved into the body.
; RUN: not %{lower} %s 2>&1 | FileCheck %s
target triple = "x86_64-unknown-linux-gnu"

; CHECK: error: {{.*}}setjmp, or suspending a coroutine, cannot be used in a transactional block
define void @f(ptr %p) {
  %guard = alloca i8
  %runs = call i32 @__tmlower_begin(ptr %guard, i32 0)
  %r = call i32 @setjmp(ptr %p)
  call void @__tmlower_end(ptr %guard)
  ret void
}

declare i32 @setjmp(ptr) returns_twice

declare i32 @__tmlower_begin(ptr, i32)
declare void @__tmlower_end(ptr)
