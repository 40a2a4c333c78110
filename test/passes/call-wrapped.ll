; A wrapper is called in place of its function, even one that the optimiser knows.
; RUN: %{lower} %s | %{clones} | FileCheck %s --implicit-check-not=strlen
target triple = "x86_64-unknown-linux-gnu"

@text = constant [2 x i8] c"a\00"

; CHECK: %n = call i64 @wrapper(ptr {{.*}}@text)
define void @f(ptr %p) {
  %guard = alloca i8
  %runs = call i32 @__tmlower_begin(ptr %guard, i32 0)
  %n = call i64 @strlen(ptr @text)
  store i64 %n, ptr %p
  call void @__tmlower_end(ptr %guard)
  ret void
}

declare i64 @strlen(ptr) "tmlower.wrapped-by"="wrapper"
declare i64 @wrapper(ptr)

declare i32 @__tmlower_begin(ptr, i32)
declare void @__tmlower_end(ptr)
