; A first call with no room says how much of the buffer to log.
; RUN: %{lower} %s | %{clones} | FileCheck %s --implicit-check-not=irrevocable
target triple = "x86_64-unknown-linux-gnu"

; CHECK: call void @__tmlower_check_format
; CHECK: call i32 (ptr, i64, ptr, ...) @snprintf(ptr null, i64 0,
; CHECK: call void @__tmlower_will_fill{{.*}}, i64 99,
; CHECK: call i32 (ptr, i64, ptr, ...) @snprintf({{.*}}, i64 99,
define void @f(ptr %p, ptr %format) {
  %guard = alloca i8
  %runs = call i32 @__tmlower_begin(ptr %guard, i32 0)
  %n = call i32 (ptr, i64, ptr, ...) @snprintf(ptr %p, i64 99, ptr %format)
  call void @__tmlower_end(ptr %guard)
  ret void
}

declare i32 @snprintf(ptr, i64, ptr, ...)

declare i32 @__tmlower_begin(ptr, i32)
declare void @__tmlower_end(ptr)
