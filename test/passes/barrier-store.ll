; A store is direct, or hands its value to the runtime.
; RUN: %{lower} %s | %{clones} | FileCheck %s %{no-other-barrier}
target triple = "x86_64-unknown-linux-gnu"

; CHECK: store i16 7, ptr [[P:%[0-9]+]]
; CHECK: store i16 7, ptr [[FROM:%[0-9]+]]
; CHECK-NEXT: call void @__tmlower_write{{.*}}(ptr %{{.*}}, ptr [[P]], ptr [[FROM]], i64 2)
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
