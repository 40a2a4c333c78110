; A counted loop that updates an array has one barrier, before it.
; RUN: %{lower} %s | %{clones} | FileCheck %s %{no-other-barrier}
target triple = "x86_64-unknown-linux-gnu"

; CHECK: call void @__tmlower_will_write{{.*}}, i64 800)
; CHECK: load i64
; CHECK: store i64
define void @f(ptr %p) {
entry:
  %guard = alloca i8
  %runs = call i32 @__tmlower_begin(ptr %guard, i32 0)
  br label %loop
loop:
  %i = phi i64 [0, %entry], [%next, %loop]
  %at = getelementptr inbounds i64, ptr %p, i64 %i
  %old = load i64, ptr %at
  %new = mul i64 %old, 3
  store i64 %new, ptr %at
  %next = add nuw i64 %i, 1
  %more = icmp ult i64 %next, 100
  br i1 %more, label %loop, label %done
done:
  call void @__tmlower_end(ptr %guard)
  ret void
}

declare i32 @__tmlower_begin(ptr, i32)
declare void @__tmlower_end(ptr)
