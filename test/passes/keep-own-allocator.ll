; What a function of the program returns is not fresh, whatever its name.
; RUN: %{lower} %s | %{clones} | FileCheck %s %{no-other-barrier}
target triple = "x86_64-unknown-linux-gnu"

@x = global i32 0

; CHECK: call void @__tmlower_store32{{.*}}, ptr %new,
; CHECK-NOT: direct_malloc
define void @f(ptr %p) {
  %guard = alloca i8
  %runs = call i32 @__tmlower_begin(ptr %guard, i32 0)
  %new = call ptr @malloc(i64 4)
  store i32 1, ptr %new
  call void @__tmlower_end(ptr %guard)
  ret void
}

define internal ptr @malloc(i64 %bytes) noinline {
  ret ptr @x
}

declare i32 @__tmlower_begin(ptr, i32)
declare void @__tmlower_end(ptr)
