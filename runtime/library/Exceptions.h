// What the runtime knows of C++ exceptions.
#pragma once

#include "runtime/library/Library.h"

namespace tmlower::runtime {

struct TypeInfo {
  const void *Table;
  const char *Name;
};
using Destructor = void (*)(void *);

/// The compiler makes one for each thrown class that cannot outlive a rollback.
struct ExceptionType {
  const TypeInfo *Info;
  /// The first is for the C++ runtime to call, and the second is instrumented.
  Destructor WhenDead, Destroy;
  /// Null if no copy would be whole without the original.
  void (*PlainCopy)(void *To, const void *From), (*Copy)(void *, const void *);
};

/// If \p Object has been replaced by a copy, it is already destroyed.
bool disposeIfRescued(Thread &T, void *Object);

extern "C" {
void *__cxa_allocate_exception(size_t);
[[noreturn]] void __cxa_throw(void *, const TypeInfo *, Destructor);
// C has cleanups, but only a program with C++ in it throws.
[[gnu::weak]] void __cxa_free_exception(void *);

void *__tmlower_direct___cxa_allocate_exception(size_t Bytes);
void __tmlower_direct___cxa_throw(void *Object, const TypeInfo *Type,
                                  Destructor Destroy);
}

} // namespace tmlower::runtime
