; The test of a static local's guard is no unsafe atomic operation.
; RUN: %{lower} %s | %{clones} | FileCheck %s %{no-other-barrier} --implicit-check-not=irrevocable
target triple = "x86_64-unknown-linux-gnu"

@_ZGVZ1fvE1x = global i64 0

; CHECK: load atomic i8, ptr @_ZGVZ1fvE1x acquire
define void @f(ptr %p) {
  %guard = alloca i8
  %runs = call i32 @__tmlower_begin(ptr %guard, i32 0)
  %done = load atomic i8, ptr @_ZGVZ1fvE1x acquire, align 8
  call void @__tmlower_end(ptr %guard)
  ret void
}

declare i32 @__tmlower_begin(ptr, i32)
declare void @__tmlower_end(ptr)
