; A library function that reads runs where reads are direct.
; RUN: %{lower} %s | %{clones} | FileCheck %s --implicit-check-not=irrevocable --implicit-check-not=save_errno
target triple = "x86_64-unknown-linux-gnu"

; CHECK: call void @__tmlower_need_direct_reads
; CHECK: call ptr @strpbrk(
define void @f(ptr %p) {
  %guard = alloca i8
  %runs = call i32 @__tmlower_begin(ptr %guard, i32 0)
  %at = call ptr @strpbrk(ptr %p, ptr %p)
  call void @__tmlower_end(ptr %guard)
  ret void
}

declare ptr @strpbrk(ptr, ptr)

declare i32 @__tmlower_begin(ptr, i32)
declare void @__tmlower_end(ptr)
