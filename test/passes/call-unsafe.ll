; Each unsafe step first makes the transaction irrevocable, and needs no barrier.
; RUN: %{lower} %s | %{clones} | FileCheck %s %{no-other-barrier}
target triple = "x86_64-unknown-linux-gnu"

; CHECK: call void @__tmlower_become_irrevocable
; CHECK: call void @unknown()
; CHECK: call void @__tmlower_become_irrevocable
; CHECK: store volatile
; CHECK: call void @__tmlower_become_irrevocable
; CHECK: atomicrmw
; CHECK: call void @__tmlower_become_irrevocable
; CHECK: call void asm
define void @f(ptr %p) {
  %guard = alloca i8
  %runs = call i32 @__tmlower_begin(ptr %guard, i32 1)
  call void @unknown()
  store volatile i32 1, ptr %p
  %old = atomicrmw add ptr %p, i32 1 seq_cst
  call void asm sideeffect "nop", ""()
  call void @__tmlower_end(ptr %guard)
  ret void
}

declare void @unknown()

declare i32 @__tmlower_begin(ptr, i32)
declare void @__tmlower_end(ptr)
