; A clone that only inference asks for calls its barriers, and looks for an
; abandoned attempt once, before anything could come of one.
; RUN: %{lower} %s | %{clones} | FileCheck %s
target triple = "x86_64-unknown-linux-gnu"

; CHECK: define {{.*}} @__tmlower_clone.f
; CHECK: call i64 @__tmlower_load32
; CHECK-NOT: br
; CHECK: call void @__tmlower_store32
; CHECK: br i1
; CHECK: sdiv
define dso_local i32 @f(ptr %from, ptr %to) "tmlower.infer" {
  %value = load i32, ptr %from
  store i32 %value, ptr %to
  %share = sdiv i32 100, %value
  ret i32 %share
}
