; Another module's clone is called by its symbol, or else looked up.
; RUN: %{lower} %s | %{clones} | FileCheck %s --implicit-check-not='call void @elsewhere'
target triple = "x86_64-unknown-linux-gnu"

; CHECK: [[FOUND:%[0-9]+]] = call ptr @__tmlower_find_clone{{.*}}, ptr @elsewhere)
; CHECK: [[TARGET:%[0-9]+]] = phi ptr [ @__tmlower_clone.elsewhere, {{.*}} [ [[FOUND]],
; CHECK-NEXT: call void [[TARGET]]()
define void @f() {
  %guard = alloca i8
  %runs = call i32 @__tmlower_begin(ptr %guard, i32 0)
  call void @elsewhere()
  call void @__tmlower_end(ptr %guard)
  ret void
}

declare void @elsewhere() "tmlower.safe"

declare i32 @__tmlower_begin(ptr, i32)
declare void @__tmlower_end(ptr)
