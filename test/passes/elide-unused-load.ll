; A load that only decides an empty branch is dropped before it can get a barrier.
; RUN: %{lower} %s | %{clones} | FileCheck %s %{no-other-barrier}
target triple = "x86_64-unknown-linux-gnu"

; CHECK-LABEL: define {{.*}} @__tmlower_clone.f
; CHECK-NOT: load i64
define void @f(ptr %p) {
  %guard = alloca i8
  %runs = call i32 @__tmlower_begin(ptr %guard, i32 0)
  %v = load i64, ptr %p
  %c = icmp eq i64 %v, 0
  br i1 %c, label %then, label %end
then:
  br label %end
end:
  call void @__tmlower_end(ptr %guard)
  ret void
}

declare i32 @__tmlower_begin(ptr, i32)
declare void @__tmlower_end(ptr)
