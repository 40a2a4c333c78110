#include "runtime/library/Library.h"

using namespace tmlower::runtime;

#if __SIZEOF_POINTER__ == 8
#define SIZE "m"
#else
#define SIZE "j"
#endif
#define ALIGN "St11align_val_t"
#define NOTHROW "RKSt9nothrow_t"

namespace {
/// Calls \p Free with the memory, and with as many numbers as it takes.
template <auto Free> struct Freeing;
template <typename... Numbers, void (*Free)(void *, Numbers...)>
struct Freeing<Free> {
  static Action of(Action::Kind What, void *Memory, Numbers... Given) {
    return {What, run, Memory, 0, {reinterpret_cast<void *>(Given)...}};
  }
  static void run(const Action &Step) {
    if constexpr (sizeof...(Numbers) == 2)
      Free(Step.Object, size_t(Step.Extra[0]), size_t(Step.Extra[1]));
    else if constexpr (sizeof...(Numbers) == 1)
      Free(Step.Object, size_t(Step.Extra[0]));
    else
      Free(Step.Object);
  }
};
} // namespace

/// False if the attempt has been abandoned.
[[gnu::noinline]] static bool prepareToAllocate(Thread &T, Eviction &Room) {
  if (restartsHere(T))
    return false;
  reclaimIfDue(T);
  if (T.Shared->Allocator.HasBlocks.load(Relaxed) && T.Unwinding == Cause::None)
    becomeAlone(T, "an allocator that runs blocks");
  if (T.Unwinding != Cause::None)
    return false;
  T.InLibrary = true;
  if (!T.isAlone())
    T.Memory.Evictable = &Room;
  return true;
}

[[gnu::noinline]] static void noteAllocation(Thread &T, const Eviction &Room,
                                             int OldErrno, const Action &Undo) {
  T.Memory.Evictable = nullptr;
  if (Room.Outermost)
    returnFromEviction(T, Room);
  if (*T.Memory.Errno != OldErrno && T.mayUndo()) {
    int New = *T.Memory.Errno;
    *T.Memory.Errno = OldErrno;
    logPiece(T, Word(T.Memory.Errno), sizeof(int));
    *T.Memory.Errno = New;
  }
  if (!Undo.Object || !T.mayUndo())
    return;
  whenUndone(T, Undo);
  T.Memory.Latest = {Word(Undo.Object), Undo.Size};
}

template <auto Free, typename Allocator, typename... Numbers>
static void *allocate(Allocator Allocate, size_t Bytes, Numbers... ForFree) {
  Thread &T = self();
  Eviction Room{};
  if (!prepareToAllocate(T, Room))
    return nullptr;
  int OldErrno = *T.Memory.Errno;
  Action Undo = Freeing<Free>::of(Action::Allocated, Allocate(), ForFree...);
  Undo.Size = Bytes;
  noteAllocation(T, Room, OldErrno, Undo);
  return Undo.Object;
}

template <auto Free, typename... Numbers>
static void release(void *Memory, Numbers... ForFree) {
  Thread &T = self();
  if (!T.mayUndo())
    T.Memory.Latest = {};
  if (Memory)
    whenCommitted(T, Freeing<Free>::of(Action::Freed, Memory, ForFree...));
}

/// For memory that a library function has allocated, and handed over.
template <auto Free> static void adopt(Thread &T, void *Memory, Word Bytes) {
  Action Undo = Freeing<Free>::of(Action::Allocated, Memory);
  Undo.Size = Bytes;
  whenUndone(T, Undo);
}

extern "C" {
void *calloc(size_t, size_t);
void *realloc(void *, size_t);
void *aligned_alloc(size_t, size_t);
void *memalign(size_t, size_t);
int posix_memalign(void **, size_t, size_t);

void *__tmlower_direct_malloc(size_t Bytes) {
  return allocate<free>([=] { return malloc(Bytes); }, Bytes);
}
void *__tmlower_direct_calloc(size_t Count, size_t Each) {
  return allocate<free>([=] { return calloc(Count, Each); }, Count * Each);
}
void *__tmlower_direct_aligned_alloc(size_t Alignment, size_t Bytes) {
  return allocate<free>([=] { return aligned_alloc(Alignment, Bytes); }, Bytes);
}
void *__tmlower_direct_memalign(size_t Alignment, size_t Bytes) {
  return allocate<free>([=] { return memalign(Alignment, Bytes); }, Bytes);
}
int __tmlower_direct_posix_memalign(void **Into, size_t Alignment,
                                    size_t Bytes) {
  int Error = 0;
  void *Memory = allocate<free>(
      [&] {
        void *New = nullptr;
        Error = posix_memalign(&New, Alignment, Bytes);
        return Error ? nullptr : New;
      },
      Bytes);
  if (!Error && self().Unwinding == Cause::None)
    __tmlower_write(&self(), static_cast<void *>(Into),
                    static_cast<void *>(&Memory), sizeof Memory);
  return Error;
}
void __tmlower_direct_free(void *Memory) { release<free>(Memory); }

void *__tmlower_direct_realloc(void *Old, size_t Bytes) {
  Thread &T = self();
  if (!T.mayUndo()) {
    T.InLibrary = true;
    T.Memory.Latest = {};
    return realloc(Old, Bytes);
  }
  void *New = Old && Bytes == 0 ? nullptr : __tmlower_direct_malloc(Bytes);
  if (!Old || (!New && Bytes != 0) || T.Unwinding != Cause::None)
    return New;
  if (New)
    copyAllocation(T, New, Old, Bytes);
  __tmlower_direct_free(Old);
  return New;
}
void *__tmlower_direct_reallocarray(void *Old, size_t Count, size_t Each) {
  size_t Bytes;
  // No allocator has that much, so it fails and sets errno.
  return __tmlower_direct_realloc(
      Old, __builtin_mul_overflow(Count, Each, &Bytes) ? SIZE_MAX : Bytes);
}

void __tmlower_text_allocated(Thread *T, void **Text, int Length) {
  if (Length >= 0)
    adopt<free>(*T, *Text, Length + 1);
}
}

/// Only a transaction that runs alone may throw, so the nothrow form of
/// operator new is tried first.
template <typename Quiet, typename Loud>
static void *allocateOrThrow(Quiet TryQuietly, Loud Insist) {
  Thread &T = self();
  void *Memory = T.isAlone() ? nullptr : TryQuietly();
  return Memory || T.Unwinding != Cause::None ||
                 !becomeAlone(T, "running out of memory")
             ? Memory
             : Insist();
}

// The forms of operator new and delete, for objects and for arrays.
#define OPERATORS(Space, New, Delete)                                          \
  namespace Space {                                                            \
  void *create(size_t) asm(New SIZE);                                          \
  void *create(size_t, size_t) asm(New SIZE ALIGN);                            \
  void *tryCreate(size_t, const void *) asm(New SIZE NOTHROW);                 \
  void *tryCreate(size_t, size_t, const void *) asm(New SIZE ALIGN NOTHROW);   \
  void destroy(void *) asm(Delete "Pv");                                       \
  void destroySized(void *, size_t) asm(Delete "Pv" SIZE);                     \
  void destroyAligned(void *, size_t) asm(Delete "Pv" ALIGN);                  \
  void destroyBoth(void *, size_t, size_t) asm(Delete "Pv" SIZE ALIGN);        \
  void *quiet(size_t, const void *) TMLOWER_DIRECT(New SIZE NOTHROW);          \
  void *quiet(size_t Bytes, const void *Tag) {                                 \
    return allocate<destroy>([=] { return tryCreate(Bytes, Tag); }, Bytes);    \
  }                                                                            \
  void *quiet(size_t, size_t, const void *)                                    \
      TMLOWER_DIRECT(New SIZE ALIGN NOTHROW);                                  \
  void *quiet(size_t Bytes, size_t Align, const void *Tag) {                   \
    return allocate<destroyAligned>(                                           \
        [=] { return tryCreate(Bytes, Align, Tag); }, Bytes, Align);           \
  }                                                                            \
  void *loud(size_t) TMLOWER_DIRECT(New SIZE);                                 \
  void *loud(size_t Bytes) {                                                   \
    return allocateOrThrow([&] { return quiet(Bytes, &Bytes); },               \
                           [=] {                                               \
                             return allocate<destroy>(                         \
                                 [=] { return create(Bytes); }, Bytes);        \
                           });                                                 \
  }                                                                            \
  void *loud(size_t, size_t) TMLOWER_DIRECT(New SIZE ALIGN);                   \
  void *loud(size_t Bytes, size_t Align) {                                     \
    return allocateOrThrow([&] { return quiet(Bytes, Align, &Bytes); },        \
                           [=] {                                               \
                             return allocate<destroyAligned>(                  \
                                 [=] { return create(Bytes, Align); }, Bytes,  \
                                 Align);                                       \
                           });                                                 \
  }                                                                            \
  void drop(void *) TMLOWER_DIRECT(Delete "Pv");                               \
  void drop(void *Memory) { release<destroy>(Memory); }                        \
  void drop(void *, size_t) TMLOWER_DIRECT(Delete "Pv" SIZE);                  \
  void drop(void *Memory, size_t Bytes) {                                      \
    release<destroySized>(Memory, Bytes);                                      \
  }                                                                            \
  void drop(void *, void *) TMLOWER_DIRECT(Delete "Pv" NOTHROW);               \
  void drop(void *Memory, void *) { drop(Memory); }                            \
  void dropAligned(void *, size_t) TMLOWER_DIRECT(Delete "Pv" ALIGN);          \
  void dropAligned(void *Memory, size_t Align) {                               \
    release<destroyAligned>(Memory, Align);                                    \
  }                                                                            \
  void dropAligned(void *, size_t, size_t)                                     \
      TMLOWER_DIRECT(Delete "Pv" SIZE ALIGN);                                  \
  void dropAligned(void *Memory, size_t Bytes, size_t Align) {                 \
    release<destroyBoth>(Memory, Bytes, Align);                                \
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

extern "C" void __tmlower_string_made(Thread *T, const Word *String,
                                      int IsOfLibcxx, Word CharBytes) {
  constexpr Word IsLong =
      __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__ ? 1 : ~(~Word(0) >> 1);
  // libc++ has a capacity with that bit, a size and an address. libstdc++ has
  // an address, a size, and then a capacity or the characters themselves.
  if (IsOfLibcxx ? String[0] & IsLong : String[0] != Word(String + 2))
    adopt<objects::destroy>(
        *T, reinterpret_cast<void *>(String[IsOfLibcxx ? 2 : 0]),
        CharBytes * (IsOfLibcxx ? String[0] & ~IsLong : String[2] + 1));
}
