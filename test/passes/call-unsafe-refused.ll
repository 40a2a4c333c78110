; An unsafe step is an error in an atomic block that can be cancelled.
; RUN: not %{lower} %s 2>&1 | FileCheck %s
; RUN: sed 's/i32 8)/i32 0)/' %s | %{lower} 2>&1 | FileCheck %s --check-prefix=WARN
; RUN: sed 's/i32 8)/i32 1)/' %s | %{lower} 2>&1 | FileCheck %s --check-prefix=QUIET
target triple = "x86_64-unknown-linux-gnu"

; CHECK: error: {{.*}}unsafe call in an atomic block: 'unknown' has no visible body
; WARN: warning: {{.*}}unsafe call in an atomic block
; QUIET-NOT: unsafe call in
define void @f() {
  %guard = alloca i8
  %runs = call i32 @__tmlower_begin(ptr %guard, i32 8)
  call void @unknown()
  call void @__tmlower_end(ptr %guard)
  ret void
}

declare void @unknown()

declare i32 @__tmlower_begin(ptr, i32)
declare void @__tmlower_end(ptr)
