; The runtime stands in for the allocator.
; RUN: %{lower} %s | %{clones} | FileCheck %s --implicit-check-not=@free
target triple = "x86_64-unknown-linux-gnu"

; CHECK: call void @__tmlower_direct_free
define void @f(ptr %p) {
  %guard = alloca i8
  %runs = call i32 @__tmlower_begin(ptr %guard, i32 0)
  call void @free(ptr %p)
  call void @__tmlower_end(ptr %guard)
  ret void
}

declare void @free(ptr)

declare i32 @__tmlower_begin(ptr, i32)
declare void @__tmlower_end(ptr)
