; opt can run the pass on IR with the front end's markers.
; RUN: opt -load-pass-plugin=%{plugin} -passes=tmlower -S %s | FileCheck %s
; RUN: opt -load-pass-plugin=%{plugin} -passes='tmlower<mapping=x86>' -S %s | FileCheck %s
target triple = "x86_64-unknown-linux-gnu"

@count = global i32 0

; CHECK-LABEL: define void @bump
; CHECK-NOT: @__tmlower_begin
; CHECK: call {{.*}} @__tmlower_enter
; CHECK: call {{.*}} @__tmlower_leave
; CHECK-LABEL: define internal i32 @bump.block
; CHECK-NOT: call
; CHECK: store i32 1, ptr @count
; CHECK-LABEL: define internal i32 @__tmlower_clone.bump.block
; CHECK: call void @__tmlower_store32.v{{[0-9]+}}(ptr %{{.*}}, ptr @count,
define void @bump() {
  %guard = alloca i8
  %runs = call i32 @__tmlower_begin(ptr %guard, i32 0)
  store i32 1, ptr @count
  call void @__tmlower_end(ptr %guard)
  ret void
}

declare i32 @__tmlower_begin(ptr, i32)
declare void @__tmlower_end(ptr)
