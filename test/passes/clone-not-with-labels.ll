; A function whose labels are in a table is called as it is, irrevocably.
; RUN: %{lower} %s | %{clones} | FileCheck %s --implicit-check-not=clone.interpret
target triple = "x86_64-unknown-linux-gnu"

@table = global ptr blockaddress(@interpret, %next)

; CHECK: call void @__tmlower_become_irrevocable
; CHECK: call void @interpret(
define void @f(ptr %p) {
  %guard = alloca i8
  %runs = call i32 @__tmlower_begin(ptr %guard, i32 1)
  call void @interpret(ptr %p)
  call void @__tmlower_end(ptr %guard)
  ret void
}

define void @interpret(ptr %p) {
  indirectbr ptr %p, [label %next]
next:
  ret void
}

declare i32 @__tmlower_begin(ptr, i32)
declare void @__tmlower_end(ptr)
