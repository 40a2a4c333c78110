; Each way out has a number, on which the enclosing function goes on after the commit.
; RUN: %{lower} %s | FileCheck %s
target triple = "x86_64-unknown-linux-gnu"

; CHECK-LABEL: define i32 @f
; CHECK: call i32 @__tmlower_leave{{.*}}, i32 signext 0)
; CHECK: switch i32 %{{.*}}, label %returns.split [
; CHECK-NEXT: i32 2, label %falls.split
; CHECK-NEXT: ]
; CHECK-LABEL: define internal i32 @f.block
; CHECK: ret i32 1
; CHECK: ret i32 2
; CHECK-NOT: ret i32 {{[34]}}0
define i32 @f(i1 %c) {
  %guard = alloca i8
  %runs = call i32 @__tmlower_begin(ptr %guard, i32 0)
  br i1 %c, label %returns, label %falls
returns:
  call void @__tmlower_end(ptr %guard)
  ret i32 30
falls:
  call void @__tmlower_end(ptr %guard)
  ret i32 40
}

declare i32 @__tmlower_begin(ptr, i32)
declare void @__tmlower_end(ptr)
