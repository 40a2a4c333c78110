// How the runtime stands in for a library function inside a transaction.
#pragma once

#include "runtime/core/State.h"

/// Instrumented code calls this as it is, in place of \p Symbol.
#define TMLOWER_DIRECT(Symbol) asm("__tmlower_direct_" Symbol)
/// Instrumented code calls an instrumented clone of this in place of \p Symbol.
#define TMLOWER_SOURCE(Symbol) asm("__tmlower_source_" Symbol)

namespace tmlower::runtime {

extern "C" {
void *malloc(size_t);
void free(void *);
void __tmlower_save_errno(Thread *T);
}

inline Thread &self() { return *__tmlower_thread(); }

} // namespace tmlower::runtime
