; A value that is not yet checked could be a zero that no thread committed.
; RUN: %{lower} %s | %{clones} | FileCheck %s %{no-other-barrier}
target triple = "x86_64-unknown-linux-gnu"

; CHECK: call i64 @__tmlower_load64
; CHECK: udiv
define i64 @f(ptr %p) {
entry:
  %guard = alloca i8
  %runs = call i32 @__tmlower_begin(ptr %guard, i32 0)
  br label %loop
loop:
  %i = phi i64 [0, %entry], [%next, %loop]
  %sum = phi i64 [1, %entry], [%total, %loop]
  %at = getelementptr inbounds i64, ptr %p, i64 %i
  %value = load i64, ptr %at
  %total = udiv i64 %sum, %value
  %next = add nuw i64 %i, 1
  %more = icmp ult i64 %next, 100
  br i1 %more, label %loop, label %done
done:
  call void @__tmlower_end(ptr %guard)
  ret i64 %total
}

declare i32 @__tmlower_begin(ptr, i32)
declare void @__tmlower_end(ptr)
