; A block's own local needs no barrier.
; RUN: %{lower} %s | %{clones} | FileCheck %s %{no-other-barrier}
target triple = "x86_64-unknown-linux-gnu"

; CHECK: %own = alloca
; CHECK: store i32 1, ptr %own
define void @f(ptr %p) {
  %guard = alloca i8
  %own = alloca i32
  %runs = call i32 @__tmlower_begin(ptr %guard, i32 0)
  store i32 1, ptr %own
  call void @use(ptr %own)
  call void @__tmlower_end(ptr %guard)
  ret void
}

declare void @use(ptr) "tmlower.pure"

declare i32 @__tmlower_begin(ptr, i32)
declare void @__tmlower_end(ptr)
