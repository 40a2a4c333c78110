; A clone may return early and writes logs, whatever its original promises.
; RUN: %{lower} %s | %{clones} | FileCheck %s
target triple = "x86_64-unknown-linux-gnu"

; CHECK: define hidden ptr @__tmlower_clone.get.local(ptr %p) [[ATTRIBUTES:#[0-9]+]]
; CHECK: attributes [[ATTRIBUTES]] = { noinline }
define void @f(ptr %p) {
  %guard = alloca i8
  %runs = call i32 @__tmlower_begin(ptr %guard, i32 0)
  %q = call ptr @get(ptr %p)
  store i32 1, ptr %q
  call void @__tmlower_end(ptr %guard)
  ret void
}

define nonnull ptr @get(ptr noalias %p) noinline willreturn memory(read) {
  %q = load ptr, ptr %p
  ret ptr %q
}

declare i32 @__tmlower_begin(ptr, i32)
declare void @__tmlower_end(ptr)
