; A shared argument that is passed by value is read through a barrier first.
; RUN: %{lower} %s | %{clones} | FileCheck %s %{no-other-barrier}
target triple = "x86_64-unknown-linux-gnu"

; CHECK: call void @__tmlower_read{{.*}}(ptr %{{.*}}, ptr [[COPY:%[0-9]+]], ptr %{{.*}}, i64 40)
; CHECK: call void @use(ptr {{.*}}[[COPY]])
define void @f(ptr %p) {
  %guard = alloca i8
  %runs = call i32 @__tmlower_begin(ptr %guard, i32 0)
  call void @use(ptr byval([5 x i64]) %p)
  call void @__tmlower_end(ptr %guard)
  ret void
}

declare void @use(ptr byval([5 x i64])) "tmlower.pure"

declare i32 @__tmlower_begin(ptr, i32)
declare void @__tmlower_end(ptr)
