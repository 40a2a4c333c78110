; New memory needs no barrier until its address is stored somewhere.
; RUN: %{lower} %s | %{clones} | FileCheck %s %{no-other-barrier}
target triple = "x86_64-unknown-linux-gnu"

; CHECK: store i32 1, ptr %new
; CHECK: call void @__tmlower_store64
; CHECK: call void @__tmlower_store16{{.*}}, ptr %new, i64 2)
define void @f(ptr %p) {
  %guard = alloca i8
  %runs = call i32 @__tmlower_begin(ptr %guard, i32 0)
  %new = call ptr @malloc(i64 4)
  store i32 1, ptr %new
  store ptr %new, ptr %p
  store i16 2, ptr %new
  call void @__tmlower_end(ptr %guard)
  ret void
}

declare ptr @malloc(i64)

declare i32 @__tmlower_begin(ptr, i32)
declare void @__tmlower_end(ptr)
