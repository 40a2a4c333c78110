; A pure function is called as it is: alone if it calls unknown code, and after any
; held-back writes if it touches memory.
; RUN: %{lower} %s | llvm-extract -S --rfunc=clone.f.block | FileCheck %s --implicit-check-not='call void @__tmlower' --implicit-check-not=puts
target triple = "x86_64-unknown-linux-gnu"

@x = global i32 0
@line = constant [4 x i8] c"hi\0A\00"

; CHECK: call void @arithmetic()
; CHECK: call void @__tmlower_need_writes_in_place
; CHECK: call void @counts()
; CHECK: call void @__tmlower_need_writes_in_place
; CHECK: call void @assembly()
; CHECK: call void @__tmlower_enter_pure
; CHECK: call i32 (ptr, ...) @printf(
define void @f() {
  %guard = alloca i8
  %runs = call i32 @__tmlower_begin(ptr %guard, i32 0)
  call void @arithmetic()
  call void @counts()
  call void @assembly()
  %n = call i32 (ptr, ...) @printf(ptr @line)
  call void @__tmlower_end(ptr %guard)
  ret void
}

define void @arithmetic() "tmlower.pure" {
  ret void
}

define internal void @counts() "tmlower.pure" {
  store i32 1, ptr @x
  ret void
}

define void @assembly() "tmlower.pure" {
  call void asm sideeffect "nop", "~{memory}"()
  ret void
}

declare i32 @printf(ptr, ...) "tmlower.pure"

declare i32 @__tmlower_begin(ptr, i32)
declare void @__tmlower_end(ptr)
