; A second load of the same place shares the first one's barrier.
; RUN: %{lower} %s | %{clones} | FileCheck %s %{no-other-barrier}
target triple = "x86_64-unknown-linux-gnu"

; CHECK: call i64 @__tmlower_load32
define void @f(ptr %p) {
  %guard = alloca i8
  %runs = call i32 @__tmlower_begin(ptr %guard, i32 0)
  %a = load i32, ptr %p
  %b = load i32, ptr %p
  %sum = mul i32 %a, %b
  call void @use(i32 %sum)
  call void @__tmlower_end(ptr %guard)
  ret void
}

declare void @use(i32) "tmlower.pure"

declare i32 @__tmlower_begin(ptr, i32)
declare void @__tmlower_end(ptr)
