; A cancel unwinds the clone, and the body is then told to go straight to its end.
; RUN: %{lower} %s | FileCheck %s
target triple = "x86_64-unknown-linux-gnu"

; CHECK-LABEL: define void @f
; CHECK: tx.skip:
; CHECK-NEXT: call i32 @f.block(i32 0)
; CHECK-LABEL: define {{.*}} @__tmlower_clone.f.block
; CHECK-NOT: call void @__tmlower_cancel
; CHECK: call void @__tmlower_direct___tmlower_cancel{{.*}}(i32 0,
; CHECK: br i1 %{{.*}}, label %unwind
define void @f() {
  %guard = alloca i8
  %runs = call i32 @__tmlower_begin(ptr %guard, i32 8)
  %skips = icmp eq i32 %runs, 0
  br i1 %skips, label %end, label %body
body:
  call void @__tmlower_cancel(i32 0)
  unreachable
end:
  call void @__tmlower_end(ptr %guard)
  ret void
}

declare void @__tmlower_cancel(i32)

declare i32 @__tmlower_begin(ptr, i32)
declare void @__tmlower_end(ptr)
