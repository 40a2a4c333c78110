; A load whose value is only asked to be constant gets no barrier, even unoptimised.
; RUN: %{lower} %s | %{clones} | FileCheck %s %{no-other-barrier}
target triple = "x86_64-unknown-linux-gnu"

; CHECK-LABEL: define {{.*}} @__tmlower_clone.f
; CHECK: call i1 @llvm.is.constant
define void @f(ptr %p) noinline optnone {
  %guard = alloca i8
  %runs = call i32 @__tmlower_begin(ptr %guard, i32 0)
  %v = load i64, ptr %p
  %known = call i1 @llvm.is.constant.i64(i64 %v)
  call void @__tmlower_end(ptr %guard)
  ret void
}

declare i32 @__tmlower_begin(ptr, i32)
declare void @__tmlower_end(ptr)
