; alloca() outlives the block on the heap, and an array of variable length does not.
; RUN: %{lower} %s | FileCheck %s
target triple = "x86_64-unknown-linux-gnu"

; CHECK-LABEL: define void @f
; CHECK: call void @__tmlower_free_allocas
; CHECK-NEXT: ret void
; CHECK-LABEL: define internal i32 @f.block
; CHECK: call ptr @__tmlower_add_alloca{{.*}}, i64 16)
; CHECK-NOT: add_alloca
; CHECK: %array = alloca i32
define void @f(i64 %n) {
  %guard = alloca i8
  %runs = call i32 @__tmlower_begin(ptr %guard, i32 0)
  %kept = alloca i8, i64 %n, align 16
  %top = call ptr @llvm.stacksave.p0()
  %array = alloca i32, i64 %n
  call void @use(ptr %kept, ptr %array)
  call void @llvm.stackrestore.p0(ptr %top)
  call void @__tmlower_end(ptr %guard)
  ret void
}

declare void @use(ptr, ptr) nounwind "tmlower.pure"

declare i32 @__tmlower_begin(ptr, i32)
declare void @__tmlower_end(ptr)
