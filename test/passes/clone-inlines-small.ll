; A small callee is inlined before the barriers are placed.
; RUN: %{lower} %s | %{clones} | FileCheck %s %{no-other-barrier} --implicit-check-not=clone.small
target triple = "x86_64-unknown-linux-gnu"

@x = global i32 0

; CHECK: call void @__tmlower_store32{{.*}}, ptr @x,
define void @f() {
  %guard = alloca i8
  %runs = call i32 @__tmlower_begin(ptr %guard, i32 0)
  call void @small()
  call void @__tmlower_end(ptr %guard)
  ret void
}

define void @small() {
  store i32 1, ptr @x
  ret void
}

declare i32 @__tmlower_begin(ptr, i32)
declare void @__tmlower_end(ptr)
