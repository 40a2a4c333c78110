; A callee gets a clone, and stays as it was. What no block reaches gets none.
; RUN: %{lower} %s | FileCheck %s --implicit-check-not=clone.bystander
target triple = "x86_64-unknown-linux-gnu"

@x = global i32 0

; CHECK-LABEL: define void @callee
; CHECK-NEXT: store i32 1, ptr @x
; CHECK-NEXT: ret void
; CHECK-LABEL: define {{.*}} @__tmlower_clone.f.block
; CHECK: call void @__tmlower_clone.callee.local()
; CHECK: br i1 %{{.*}}, label %unwind
define void @f() {
  %guard = alloca i8
  %runs = call i32 @__tmlower_begin(ptr %guard, i32 0)
  call void @callee()
  call void @__tmlower_end(ptr %guard)
  ret void
}

define void @callee() noinline {
  store i32 1, ptr @x
  ret void
}

define void @bystander() noinline {
  store i32 1, ptr @x
  ret void
}

declare i32 @__tmlower_begin(ptr, i32)
declare void @__tmlower_end(ptr)
