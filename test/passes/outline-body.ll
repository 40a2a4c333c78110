; The body becomes a function of what it uses, with a plain and an instrumented
; version, which run between the runtime's enter and leave.
; RUN: %{lower} %s | FileCheck %s --implicit-check-not=__tmlower_begin --implicit-check-not=__tmlower_end --implicit-check-not=watch_jumps
target triple = "x86_64-unknown-linux-gnu"

; CHECK-LABEL: define void @f
; CHECK-NOT: store i32 %v
; CHECK: call i32 @__tmlower_enter
; CHECK: call i32 @__tmlower_leave
; CHECK: call i32 @__tmlower_clone.f.block{{.*}}(i32 1, i32 %v, ptr %p)
; CHECK: call i32 @f.block(i32 1, i32 %v, ptr %p)
; CHECK-LABEL: define internal i32 @f.block
; CHECK-NOT: call
; CHECK: store i32
; CHECK-NEXT: ret i32 1
define void @f(ptr %p, i32 %v, i32 %unused) {
  %guard = alloca i8
  %runs = call i32 @__tmlower_begin(ptr %guard, i32 0)
  store i32 %v, ptr %p
  call void @__tmlower_end(ptr %guard)
  ret void
}

declare i32 @__tmlower_begin(ptr, i32)
declare void @__tmlower_end(ptr)
