; A tail call that is required stays one.
; RUN: %{lower} %s | %{clones} | FileCheck %s
target triple = "x86_64-unknown-linux-gnu"

@x = global i32 0

; CHECK-LABEL: define {{.*}} @__tmlower_clone.first
; CHECK: musttail call void @__tmlower_clone.second.local()
; CHECK-NEXT: ret void
define void @f() {
  %guard = alloca i8
  %runs = call i32 @__tmlower_begin(ptr %guard, i32 0)
  call void @first()
  call void @__tmlower_end(ptr %guard)
  ret void
}

define void @first() noinline {
  musttail call void @second()
  ret void
}

define void @second() noinline {
  store i32 1, ptr @x
  ret void
}

declare i32 @__tmlower_begin(ptr, i32)
declare void @__tmlower_end(ptr)
