// bsearch and qsort, for the compiler to instrument like a user's code.
#include "runtime/library/Library.h"

using namespace tmlower::runtime;

namespace {
using Comparison = int (*)(const void *, const void *);

/// Stable, as the C library's is, so that a block's two versions agree.
template <typename Order> struct MergeSort {
  void run(char *Items, size_t Count) {
    if (Count < 2)
      return;
    size_t Half = Count / 2;
    char *Middle = Items + Half * Each, *End = Items + Count * Each;
    run(Items, Half);
    run(Middle, Count - Half);
    if (Spare)
      return merge(Items, Middle, End);
    for (; Middle != End; Middle += Each)
      for (char *At = Middle; At != Items && Compare(At - Each, At) > 0;
           At -= Each)
        swap(At - Each, At);
  }

  /// The comparison sees only the array's own elements, as C requires.
  void merge(char *Start, char *Middle, char *End) {
    char *Left = Start, *Right = Middle, *Out = Spare;
    for (; Left != Middle; Out += Each) {
      char *&Least = Right == End || Compare(Left, Right) <= 0 ? Left : Right;
      __builtin_memcpy(Out, Least, Each);
      Least += Each;
    }
    __builtin_memcpy(Start, Spare, Out - Spare);
  }

  void swap(char *One, char *Other) const {
    for (size_t I = 0; I < Each; ++I) {
      char Kept = One[I];
      One[I] = Other[I];
      Other[I] = Kept;
    }
  }

  size_t Each;
  Order Compare;
  char *Spare;
};
} // namespace

template <typename Order>
static void sort(char *Items, size_t Count, size_t Each, Order Compare) {
  char Small[1024];
  char *Large = Count * Each > sizeof Small
                    ? static_cast<char *>(malloc(Count * Each))
                    : nullptr;
  MergeSort<Order>{Each, Compare, Count * Each > sizeof Small ? Large : Small}
      .run(Items, Count);
  if (Large)
    free(Large);
}

extern "C" {
void __tmlower_source_qsort(char *Items, size_t Count, size_t Each,
                            Comparison Compare) {
  sort(Items, Count, Each, Compare);
}

void __tmlower_source_qsort_r(char *Items, size_t Count, size_t Each,
                              int (*Compare)(const void *, const void *,
                                             void *),
                              void *Context) {
  sort(Items, Count, Each,
       [=](const void *A, const void *B) { return Compare(A, B, Context); });
}

const void *__tmlower_source_bsearch(const void *Key, const char *Items,
                                     size_t Count, size_t Each,
                                     Comparison Compare) {
  for (size_t Low = 0; Low < Count;) {
    size_t Middle = Low + (Count - Low) / 2;
    int Order = Compare(Key, Items + Middle * Each);
    if (Order == 0)
      return Items + Middle * Each;
    if (Order < 0)
      Count = Middle;
    else
      Low = Middle + 1;
  }
  return nullptr;
}
}
