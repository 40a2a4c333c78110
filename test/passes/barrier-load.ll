; A load stands if its record allows it. Otherwise the runtime loads again, and
; may abandon the attempt.
; RUN: %{lower} %s | %{clones} | FileCheck %s %{no-other-barrier}
target triple = "x86_64-unknown-linux-gnu"

; CHECK: load i64, ptr [[P:%[0-9]+]]
; CHECK: fence {{.*}}acquire
; CHECK: call i32 @__tmlower_was_readable{{.*}}, ptr [[P]])
; CHECK: call i64 @__tmlower_load64{{.*}}, ptr [[P]])
; CHECK: br i1 %{{.*}}, label %unwind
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
