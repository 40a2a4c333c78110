; Once a barrier may have held back a write to new memory, later ones need one too.
; RUN: %{lower} %s | %{clones} | FileCheck %s %{no-other-barrier}
target triple = "x86_64-unknown-linux-gnu"

; CHECK: call void @__tmlower_store32{{.*}}, ptr %at,
; CHECK: call void @__tmlower_store16{{.*}}, ptr %new,
define void @f(ptr %p, i1 %c) {
  %guard = alloca i8
  %runs = call i32 @__tmlower_begin(ptr %guard, i32 0)
  %new = call ptr @malloc(i64 64)
  %at = select i1 %c, ptr %new, ptr %p
  store i32 1, ptr %at
  store i16 7, ptr %new
  call void @__tmlower_end(ptr %guard)
  ret void
}

declare ptr @malloc(i64)

declare i32 @__tmlower_begin(ptr, i32)
declare void @__tmlower_end(ptr)
