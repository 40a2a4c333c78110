; A store hands its value to the runtime.
; RUN: %{lower} %s | %{clones} | FileCheck %s %{no-other-barrier}
target triple = "x86_64-unknown-linux-gnu"

; CHECK-NOT: store i16
; CHECK: call void @__tmlower_store16{{.*}}(ptr %{{.*}}, ptr %{{.*}}, i64 7)
; CHECK: br i1 %{{.*}}, label %unwind
define void @f(ptr %p) {
  %guard = alloca i8
  %runs = call i32 @__tmlower_begin(ptr %guard, i32 0)
  store i16 7, ptr %p
  call void @__tmlower_end(ptr %guard)
  ret void
}

declare i32 @__tmlower_begin(ptr, i32)
declare void @__tmlower_end(ptr)
