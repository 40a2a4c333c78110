// The runtime's own memory. It comes from the kernel, since the program's
// malloc may itself run blocks.
#pragma once

#include "runtime/system/Kernel.h"

namespace tmlower::runtime {

[[gnu::noinline]] inline void *mapZeroed(Word Bytes) {
  constexpr int ReadAndWrite = 3, Private = 2;
  long Memory = callKernel(SystemCall::Mmap, 0, Bytes, ReadAndWrite,
                           Private | __tmlower_anonymous_flag(), -1);
  if (isError(Memory))
    fatal("out of memory for a transaction's log");
  return reinterpret_cast<void *>(Memory);
}

template <typename T> T *mapArray(Word Count) {
  return static_cast<T *>(mapZeroed(Count * sizeof(T)));
}
template <typename T> void unmapArray(T *Items, Word Count) {
  if (Items)
    callKernel(SystemCall::Munmap, Word(Items), Count * sizeof(T));
}

struct Range {
  Word Start, Size;

  bool holds(Word Address) const { return Address - Start < Size; }
};

inline Word hashOf(Word Address) {
  return Address * 0x9E3779B97F4A7C15ull >> 32;
}

/// A growing array whose zero bytes are its empty state.
template <typename T> struct Log {
  /// A log no larger than this keeps its memory for the next transaction.
  static constexpr Word KeptItems = 1 << 16;

  bool isFull() const { return __builtin_expect(Size == Capacity, 0); }
  T &append() {
    if (isFull())
      grow();
    return Items[Size++];
  }
  void clear() {
    if (Capacity > KeptItems)
      release();
    Size = 0;
  }
  T *begin() const { return Items; }
  T *end() const { return Items + Size; }

  /// Keeps the order of the others.
  template <typename Test> void removeIf(Test IsDead, Word From = 0) {
    Word Kept = From;
    for (Word At = From; At < Size; ++At)
      if (!IsDead(Items[At]))
        Items[Kept++] = Items[At];
    Size = Kept;
  }

  [[gnu::noinline]] void release() {
    unmapArray(Items, Capacity);
    *this = {};
  }
  [[gnu::noinline]] void grow() {
    Word More = Capacity ? 2 * Capacity : 128;
    T *Larger = mapArray<T>(More);
    if (Size)
      __builtin_memcpy(static_cast<void *>(Larger), static_cast<void *>(Items),
                       Size * sizeof(T));
    unmapArray(Items, Capacity);
    Items = Larger;
    Capacity = More;
  }

  T *Items;
  Word Size, Capacity;
};

} // namespace tmlower::runtime
