; va_start fills a local list, which is then written through a barrier.
; RUN: %{lower} %s | %{clones} | FileCheck %s %{no-other-barrier}
target triple = "x86_64-unknown-linux-gnu"

@list = global [24 x i8] zeroinitializer

; CHECK: call void @llvm.va_start.p0(ptr nonnull [[LOCAL:%[0-9]+]])
; CHECK: call void @__tmlower_write{{.*}}, ptr @list, ptr [[LOCAL]], i64 24)
define void @f(ptr %p) {
  %guard = alloca i8
  %runs = call i32 @__tmlower_begin(ptr %guard, i32 0)
  call void (...) @start()
  call void @__tmlower_end(ptr %guard)
  ret void
}

define void @start(...) {
  call void @llvm.va_start.p0(ptr @list)
  ret void
}

declare i32 @__tmlower_begin(ptr, i32)
declare void @__tmlower_end(ptr)
