; A value that the block hands on goes through a slot with no barrier.
; RUN: %{lower} %s | %{clones} | FileCheck %s %{no-other-barrier}
target triple = "x86_64-unknown-linux-gnu"

; CHECK: define {{.*}} ptr "tmlower.result" [[SLOT:%[0-9]+]]
; CHECK: call i64 @__tmlower_load32
; CHECK: store i32 %{{.*}}, ptr [[SLOT]]
define i32 @f(ptr %p) {
  %guard = alloca i8
  %runs = call i32 @__tmlower_begin(ptr %guard, i32 0)
  %v = load i32, ptr %p
  call void @__tmlower_end(ptr %guard)
  ret i32 %v
}

declare i32 @__tmlower_begin(ptr, i32)
declare void @__tmlower_end(ptr)
