; A pointer is looked up, and the functions of its type whose address is taken are listed.
; RUN: %{lower} %s | FileCheck %s --implicit-check-not=clone.other_type
target triple = "x86_64-unknown-linux-gnu"

@x = global i32 0
@pointers = global [2 x ptr] [ptr @taken, ptr @other_type]

; CHECK: @tmlower.clones = {{.*}} [ptr @taken, ptr @taken, ptr @__tmlower_clone.taken.local]
; CHECK-LABEL: define {{.*}} @__tmlower_clone.f.block
; CHECK: [[CLONE:%[0-9]+]] = call ptr @__tmlower_find_clone
; CHECK: call void [[CLONE]]()
define void @f(ptr %p) {
  %guard = alloca i8
  %runs = call i32 @__tmlower_begin(ptr %guard, i32 0)
  call void %p()
  call void @__tmlower_end(ptr %guard)
  ret void
}

define internal void @taken() noinline {
  store i32 1, ptr @x
  ret void
}

define internal i32 @other_type() {
  ret i32 0
}

declare i32 @__tmlower_begin(ptr, i32)
declare void @__tmlower_end(ptr)
