; A constant needs no barrier, unless the linker may choose another definition.
; RUN: %{lower} %s | %{clones} | FileCheck %s %{no-other-barrier}
target triple = "x86_64-unknown-linux-gnu"

@fixed = constant [2 x i32] [i32 1, i32 2]
@weak = weak constant [2 x i32] [i32 1, i32 2]

; CHECK: load i32, ptr %in.fixed
; CHECK: @__tmlower_load32{{.*}}, ptr %in.weak)
define void @f(i64 %i) {
  %guard = alloca i8
  %runs = call i32 @__tmlower_begin(ptr %guard, i32 0)
  %in.fixed = getelementptr i32, ptr @fixed, i64 %i
  %a = load i32, ptr %in.fixed
  %in.weak = getelementptr i32, ptr @weak, i64 %i
  %b = load i32, ptr %in.weak
  %sum = add i32 %a, %b
  call void @use(i32 %sum)
  call void @__tmlower_end(ptr %guard)
  ret void
}

declare void @use(i32) "tmlower.pure"

declare i32 @__tmlower_begin(ptr, i32)
declare void @__tmlower_end(ptr)
