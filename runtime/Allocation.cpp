// Allocation inside a transaction: a rollback frees what it allocated, and what
// it freed stays until it has committed.
#include "Library.h"

using namespace tmlower::runtime;

#if __SIZEOF_POINTER__ == 8
#define SIZE "m"
#else
#define SIZE "j"
#endif
#define ALIGN "St11align_val_t"
#define NOTHROW "RKSt9nothrow_t"

template <void (*Free)(void *)> static void release(const Action &Step) {
  Free(Step.Arguments[0]);
}
template <void (*Free)(void *, size_t)>
static void releaseAligned(const Action &Step) {
  Free(Step.Arguments[0], size_t(Step.Arguments[1]));
}

static void *allocated(void *Memory, size_t Bytes, Action::Function Undo,
                       size_t Alignment = 0) {
  Thread &T = self();
  if (!Memory || !mayUndo(T))
    return Memory;
  T.Actions.append() = {
      nullptr, Undo, {Memory, reinterpret_cast<void *>(Alignment)}};
  T.LatestAllocation = {Word(Memory), Bytes};
  // An exception that stood here is gone.
  for (Range &Each : T.Exceptions)
    if (Each.holds(Word(Memory)) || T.LatestAllocation.holds(Each.Start))
      Each = {};
  return Memory;
}

static void freed(void *Memory, Action::Function Free, size_t Alignment = 0) {
  Thread &T = self();
  if (T.LatestAllocation.holds(Word(Memory)) && !mayUndo(T))
    T.LatestAllocation = {};
  if (Memory)
    whenCommitted(
        T, {Free, nullptr, {Memory, reinterpret_cast<void *>(Alignment)}});
}

extern "C" {
void *aligned_alloc(size_t, size_t);
int posix_memalign(void **, size_t, size_t);

void *__tmlower_direct_malloc(size_t Bytes) {
  return allocated(malloc(Bytes), Bytes, release<free>);
}
void *__tmlower_direct_calloc(size_t Count, size_t Each) {
  return allocated(calloc(Count, Each), Count * Each, release<free>);
}
void *__tmlower_direct_aligned_alloc(size_t Alignment, size_t Bytes) {
  return allocated(aligned_alloc(Alignment, Bytes), Bytes, release<free>);
}
int __tmlower_direct_posix_memalign(void **Into, size_t Alignment,
                                    size_t Bytes) {
  void *Memory = nullptr;
  if (int Error = posix_memalign(&Memory, Alignment, Bytes))
    return Error;
  allocated(Memory, Bytes, release<free>);
  __tmlower_write(&self(), static_cast<void *>(Into),
                  static_cast<void *>(&Memory), sizeof Memory);
  return 0;
}
void __tmlower_direct_free(void *Memory) { freed(Memory, release<free>); }

void *__tmlower_direct_realloc(void *Old, size_t Bytes) {
  void *New = Old && Bytes == 0 ? nullptr : __tmlower_direct_malloc(Bytes);
  if (!Old || (!New && Bytes != 0))
    return New;
  size_t OldBytes = malloc_usable_size(Old);
  __tmlower_move(&self(), New, Old, OldBytes < Bytes ? OldBytes : Bytes);
  __tmlower_direct_free(Old);
  return New;
}
}

// The forms of operator new and delete, for objects and for arrays. Only a
// transaction that runs alone may throw, so the nothrow form is tried first.
#define OPERATORS(Space, New, Delete)                                          \
  namespace Space {                                                            \
  void *create(size_t) asm(New SIZE);                                          \
  void *create(size_t, size_t) asm(New SIZE ALIGN);                            \
  void *tryCreate(size_t, const void *) asm(New SIZE NOTHROW);                 \
  void *tryCreate(size_t, size_t, const void *) asm(New SIZE ALIGN NOTHROW);   \
  void destroy(void *) asm(Delete "Pv");                                       \
  void destroyAligned(void *, size_t) asm(Delete "Pv" ALIGN);                  \
  void *quiet(size_t, const void *) TMLOWER_DIRECT(New SIZE NOTHROW);          \
  void *quiet(size_t Bytes, const void *Tag) {                                 \
    return allocated(tryCreate(Bytes, Tag), Bytes, release<destroy>);          \
  }                                                                            \
  void *quiet(size_t, size_t, const void *)                                    \
      TMLOWER_DIRECT(New SIZE ALIGN NOTHROW);                                  \
  void *quiet(size_t Bytes, size_t Align, const void *Tag) {                   \
    return allocated(tryCreate(Bytes, Align, Tag), Bytes,                      \
                     releaseAligned<destroyAligned>, Align);                   \
  }                                                                            \
  void *loud(size_t) TMLOWER_DIRECT(New SIZE);                                 \
  void *loud(size_t Bytes) {                                                   \
    void *Memory = self().isAlone() ? nullptr : quiet(Bytes, &Bytes);          \
    return Memory || !becomeAlone(self())                                      \
               ? Memory                                                        \
               : allocated(create(Bytes), Bytes, release<destroy>);            \
  }                                                                            \
  void *loud(size_t, size_t) TMLOWER_DIRECT(New SIZE ALIGN);                   \
  void *loud(size_t Bytes, size_t Align) {                                     \
    void *Memory = self().isAlone() ? nullptr : quiet(Bytes, Align, &Bytes);   \
    return Memory || !becomeAlone(self())                                      \
               ? Memory                                                        \
               : allocated(create(Bytes, Align), Bytes,                        \
                           releaseAligned<destroyAligned>, Align);             \
  }                                                                            \
  void drop(void *) TMLOWER_DIRECT(Delete "Pv");                               \
  void drop(void *Memory) { freed(Memory, release<destroy>); }                 \
  void drop(void *, size_t) TMLOWER_DIRECT(Delete "Pv" SIZE);                  \
  void drop(void *Memory, size_t) { drop(Memory); }                            \
  void drop(void *, void *) TMLOWER_DIRECT(Delete "Pv" NOTHROW);               \
  void drop(void *Memory, void *) { drop(Memory); }                            \
  void dropAligned(void *, size_t) TMLOWER_DIRECT(Delete "Pv" ALIGN);          \
  void dropAligned(void *Memory, size_t Align) {                               \
    freed(Memory, releaseAligned<destroyAligned>, Align);                      \
  }                                                                            \
  void dropAligned(void *, size_t, size_t)                                     \
      TMLOWER_DIRECT(Delete "Pv" SIZE ALIGN);                                  \
  void dropAligned(void *Memory, size_t, size_t Align) {                       \
    dropAligned(Memory, Align);                                                \
  }                                                                            \
  void dropAligned(void *, size_t, void *)                                     \
      TMLOWER_DIRECT(Delete "Pv" ALIGN NOTHROW);                               \
  void dropAligned(void *Memory, size_t Align, void *) {                       \
    dropAligned(Memory, Align);                                                \
  }                                                                            \
  }

namespace tmlower::runtime {
OPERATORS(objects, "_Znw", "_Zdl")
OPERATORS(arrays, "_Zna", "_Zda")
} // namespace tmlower::runtime
