; An exception is one more way out, of which the runtime is told. The clone says
; while it is in flight.
; RUN: %{lower} %s | FileCheck %s
target triple = "x86_64-unknown-linux-gnu"

; CHECK-LABEL: define void @f
; CHECK: [[THREW:%[0-9]+]] = icmp uge i32 %{{.*}}, 2
; CHECK: [[WIDE:%[0-9]+]] = zext i1 [[THREW]]
; CHECK: call i32 @__tmlower_leave{{.*}}, i32 signext [[WIDE]])
; CHECK: call ptr @__cxa_begin_catch
; CHECK-LABEL: define {{.*}} @__tmlower_clone.f.block
; CHECK: landingpad
; CHECK: call void @__tmlower_exception_landed
define void @f() personality ptr @__gxx_personality_v0 {
  %guard = alloca i8
  %runs = call i32 @__tmlower_begin(ptr %guard, i32 64)
  invoke void @may_throw() to label %done unwind label %threw
done:
  call void @__tmlower_end(ptr %guard)
  ret void
threw:
  %pad = landingpad { ptr, i32 } catch ptr null
  %exception = extractvalue { ptr, i32 } %pad, 0
  call void @__tmlower_end(ptr %guard)
  %object = call ptr @__cxa_begin_catch(ptr %exception)
  ret void
}

define void @may_throw() noinline {
  ret void
}

declare ptr @__cxa_begin_catch(ptr)
declare i32 @__gxx_personality_v0(...)

declare i32 @__tmlower_begin(ptr, i32)
declare void @__tmlower_end(ptr)
