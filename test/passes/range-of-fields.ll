; Fields that touch share a barrier, and one beyond a gap has its own.
; RUN: %{lower} %s | %{clones} | FileCheck %s %{no-other-barrier}
target triple = "x86_64-unknown-linux-gnu"

; CHECK: call void @__tmlower_will_write{{.*}}, i64 16)
; CHECK: call void @__tmlower_store64
define void @f(ptr %p, i64 %value) {
  %guard = alloca i8
  %runs = call i32 @__tmlower_begin(ptr %guard, i32 0)
  store i64 %value, ptr %p
  %second = getelementptr inbounds i8, ptr %p, i64 8
  store i64 %value, ptr %second
  %fourth = getelementptr inbounds i8, ptr %p, i64 24
  store i64 %value, ptr %fourth
  call void @__tmlower_end(ptr %guard)
  ret void
}

declare i32 @__tmlower_begin(ptr, i32)
declare void @__tmlower_end(ptr)
