; A standard exception's constructor is logged, and its destructor is put off.
; RUN: %{lower} %s | %{clones} | FileCheck %s --implicit-check-not=@_ZNSt12out_of_rangeD1Ev
target triple = "x86_64-unknown-linux-gnu"

; CHECK: call void @__tmlower_will_write{{.*}}, i64 16)
; CHECK: call void @_ZNSt12out_of_rangeC1EPKc(
; CHECK-NEXT: call void @__tmlower_owner_constructed{{.*}}, ptr @_ZNSt11logic_errorD1Ev, i64 1)
; CHECK: call void @__tmlower_destroy_owner
define void @f(ptr %p, ptr %text) {
  %guard = alloca i8
  %runs = call i32 @__tmlower_begin(ptr %guard, i32 0)
  call void @_ZNSt12out_of_rangeC1EPKc(ptr %p, ptr %text)
  call void @_ZNSt12out_of_rangeD1Ev(ptr %p)
  call void @__tmlower_end(ptr %guard)
  ret void
}

declare void @_ZNSt12out_of_rangeC1EPKc(ptr, ptr)
declare void @_ZNSt12out_of_rangeD1Ev(ptr)

declare i32 @__tmlower_begin(ptr, i32)
declare void @__tmlower_end(ptr)
