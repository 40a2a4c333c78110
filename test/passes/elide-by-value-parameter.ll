; A parameter that is passed by value is the callee's own copy.
; RUN: %{lower} %s | %{clones} | FileCheck %s %{no-other-barrier}
target triple = "x86_64-unknown-linux-gnu"

; CHECK: call void @__tmlower_read{{.*}}, i64 40)
; CHECK-LABEL: define {{.*}} @__tmlower_clone.change
; CHECK: store i64 1, ptr %copy
define void @f(ptr %p) {
  %guard = alloca i8
  %runs = call i32 @__tmlower_begin(ptr %guard, i32 0)
  call void @change(ptr byval([5 x i64]) %p)
  call void @__tmlower_end(ptr %guard)
  ret void
}

define void @change(ptr byval([5 x i64]) %copy) noinline optnone {
  store i64 1, ptr %copy
  ret void
}

declare i32 @__tmlower_begin(ptr, i32)
declare void @__tmlower_end(ptr)
