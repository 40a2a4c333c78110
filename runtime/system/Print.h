// Prints to a descriptor, without the program's streams or its allocator.
#pragma once

#include "runtime/system/Log.h"

namespace tmlower::runtime {

constexpr long StandardError = 2;

/// A function of the runtime cannot be variadic, since one bitcode file serves
/// many targets.
template <typename... Values>
[[gnu::noinline, gnu::cold]] void print(long File, const char *Format,
                                        Values... Given) {
  char Short[256];
  Word Length = snprintf(Short, sizeof Short, Format, Given...);
  if (Length < sizeof Short)
    return writeAll(File, Short, Length);
  char *Long = mapArray<char>(Length + 1);
  snprintf(Long, Length + 1, Format, Given...);
  writeAll(File, Long, Length);
  unmapArray(Long, Length + 1);
}

} // namespace tmlower::runtime
