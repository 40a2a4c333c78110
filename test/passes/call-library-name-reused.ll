; A function with a library's name and another type is not taken for the library's.
; RUN: %{lower} %s | %{clones} | FileCheck %s --implicit-check-not=save_errno
target triple = "x86_64-unknown-linux-gnu"

; CHECK: call ptr @__tmlower_find_clone{{.*}}, ptr @log)
; CHECK: call ptr @__tmlower_find_clone{{.*}}, ptr @clog)
define void @f(ptr %p) {
  %guard = alloca i8
  %runs = call i32 @__tmlower_begin(ptr %guard, i32 0)
  call void @log(ptr %p)
  call void @clog(i32 1)
  call void @__tmlower_end(ptr %guard)
  ret void
}

declare void @log(ptr) "tmlower.safe"
declare void @clog(i32) "tmlower.safe"

declare i32 @__tmlower_begin(ptr, i32)
declare void @__tmlower_end(ptr)
