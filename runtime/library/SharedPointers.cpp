// The members of shared_ptr's control block in libstdc++ and libc++, for the
// compiler to instrument like a user's code.
#include "runtime/library/Counts.h"

using namespace tmlower::runtime;

static Reference gnu(void *Control) { return {Control, false, false}; }
static Reference llvm(void *Control) { return {Control, true, false}; }

template <typename Number> static void *start(Reference Strong, Number First) {
  *Strong.address<Number>() = *Strong.weak().address<Number>() = First;
  __tmlower_count_starts(&Strong);
  return Strong.Control;
}

static long value(Reference Strong) { return __tmlower_count_value(&Strong); }
static bool add(Reference Of) { return __tmlower_count_up(&Of); }

/// True if the block has destroyed what the count kept.
static bool drop(Reference Of) {
  if (!__tmlower_count_down(&Of))
    return false;
  Destruction How = __tmlower_count_destroy(&Of);
  if (How == Destruction::LeftToCaller)
    Of.atZero()(Of.Control);
  return How != Destruction::PutOff;
}

static void release(Reference Strong) {
  if (drop(Strong))
    drop(Strong.weak());
}

static bool lockOutside(Reference Strong) {
  while (long Now = settledCount(Strong))
    if (Strong.replace(Now, Now + 1))
      return true;
  return false;
}

extern "C" {
void *__tmlower_source_gnu_start(void *C) { return start(gnu(C), 1); }
long __tmlower_source_gnu_use_count(void *C) { return value(gnu(C)); }
void __tmlower_source_gnu_add(void *C) { add(gnu(C)); }
void __tmlower_source_gnu_add_weak(void *C) { add(gnu(C).weak()); }
bool __tmlower_source_gnu_lock(void *C) { return add(gnu(C)); }
void __tmlower_source_gnu_release(void *C) { release(gnu(C)); }
void __tmlower_source_gnu_release_weak(void *C) { drop(gnu(C).weak()); }

void *__tmlower_source_llvm_start(void *C, long More) {
  return start(llvm(C), More);
}
long __tmlower_source_llvm_use_count(void *C) { return value(llvm(C)); }
void __tmlower_source_llvm_add(void *C) { add(llvm(C)); }
void __tmlower_source_llvm_add_weak(void *C) { add(llvm(C).weak()); }
void *__tmlower_source_llvm_lock(void *C) { return add(llvm(C)) ? C : nullptr; }
void __tmlower_source_llvm_release(void *C) { release(llvm(C)); }
void __tmlower_source_llvm_release_weak(void *C) { drop(llvm(C).weak()); }

// Plain code calls these.
long __tmlower_plain_gnu_use_count(void *C) { return settledCount(gnu(C)); }
bool __tmlower_plain_gnu_lock(void *C) { return lockOutside(gnu(C)); }
long __tmlower_plain_llvm_use_count(void *C) { return settledCount(llvm(C)); }
void *__tmlower_plain_llvm_lock(void *C) {
  return lockOutside(llvm(C)) ? C : nullptr;
}
}
