// All that the runtime needs from outside. It includes no system header, so one
// bitcode file serves every Linux target with the same word size and byte
// order.
#pragma once

#include "Abi.h"

#include <stddef.h>
#include <stdint.h>

namespace tmlower::runtime {

using Word = uintptr_t;

struct Timespec {
  long Seconds, Nanoseconds;
};
/// Room for a pthread mutex or condition variable; zero is their initial value.
struct alignas(16) PthreadObject {
  char Bytes[128];
};
struct LoadedObject;

extern "C" {
void *malloc(size_t);
void *calloc(size_t, size_t);
void *realloc(void *, size_t);
void free(void *);
size_t malloc_usable_size(void *);
char *getenv(const char *);
int strcmp(const char *, const char *);
int strncmp(const char *, const char *, size_t);
char *strstr(const char *, const char *);
int dprintf(int, const char *, ...);
[[noreturn]] void abort();
int sched_yield();
int nanosleep(const Timespec *, Timespec *);
int clock_gettime(int, Timespec *);
int *__errno_location();
Word pthread_self();
int pthread_mutex_lock(PthreadObject *);
int pthread_mutex_unlock(PthreadObject *);
int pthread_cond_wait(PthreadObject *, PthreadObject *);
int pthread_cond_broadcast(PthreadObject *);
int dl_iterate_phdr(int (*)(LoadedObject *, size_t, void *), void *);

// The compiler pass defines these for the target, most from its mapping file.
int __tmlower_has_hardware();
/// Zero where the target has no hardware transactions.
int __tmlower_hardware_attempts();
/// Begins, and subscribes to the lock.
abi::HardwareStatus __tmlower_hardware_begin(unsigned *Lock);
void __tmlower_hardware_commit();
int __tmlower_lock_try(unsigned *Lock);
void __tmlower_lock_release(unsigned *Lock);
/// A full fence, unless taking the lock was one.
void __tmlower_fence_after_lock();
void __tmlower_pause();
/// These tell ThreadSanitizer of the order that transactions give.
void __tmlower_announce_acquire(void *);
void __tmlower_announce_release(void *);
}

enum Order {
  Relaxed = __ATOMIC_RELAXED,
  Acquire = __ATOMIC_ACQUIRE,
  Release = __ATOMIC_RELEASE,
  AcqRel = __ATOMIC_ACQ_REL,
  SeqCst = __ATOMIC_SEQ_CST
};

template <typename T> struct Atomic {
  T load(Order How) const {
    T Seen;
    __atomic_load(&Value, &Seen, How);
    return Seen;
  }
  void store(T New, Order How) { __atomic_store(&Value, &New, How); }
  T exchange(T New, Order How) { return __atomic_exchange_n(&Value, New, How); }
  T add(T Amount, Order How) { return __atomic_add_fetch(&Value, Amount, How); }
  bool replace(T Old, T New, Order How) {
    return __atomic_compare_exchange_n(&Value, &Old, New, false, How, Relaxed);
  }

  T Value;
};

inline void fence(Order How) { __atomic_thread_fence(How); }

[[noreturn, gnu::cold]] inline void fatal(const char *Cause) {
  dprintf(2, "tmlower: fatal: %s\n", Cause);
  abort();
}

/// Two lines, since processors fetch them in pairs.
constexpr size_t CacheLine = 128;

inline void *allocateZeroed(size_t Bytes) {
  void *Memory = calloc(1, Bytes);
  if (!Memory)
    fatal("out of memory");
  return Memory;
}

/// Never freed. It keeps its allocation's address, for leak checkers.
template <typename T> T *allocateAligned() {
  void *Memory = allocateZeroed(sizeof(T) + CacheLine);
  T *Object = reinterpret_cast<T *>((Word(Memory) + CacheLine) & -CacheLine);
  Object->Allocation = Memory;
  return Object;
}

/// Spins for longer each time, then yields, then sleeps.
class Backoff {
public:
  explicit Backoff(unsigned FirstRound = 0) : Round(FirstRound) {}

  [[gnu::noinline]] void wait() {
    constexpr unsigned SpinRounds = 9, YieldRounds = 12, LongestSleep = 5;
    if (Round < SpinRounds) {
      for (unsigned I = 0; I < 1u << Round; ++I)
        __tmlower_pause();
    } else if (Round < YieldRounds) {
      sched_yield();
    } else {
      int Saved = *__errno_location();
      Timespec Nap{0, 30'000L << (Round - YieldRounds)};
      nanosleep(&Nap, nullptr);
      *__errno_location() = Saved;
    }
    Round += Round < YieldRounds + LongestSleep;
  }

private:
  unsigned Round;
};

/// A growing array whose zero bytes are its empty state.
template <typename T> struct Log {
  T &append() {
    if (__builtin_expect(Size == Capacity, 0))
      grow();
    return Items[Size++];
  }
  /// Gives back the memory of an unusually large transaction.
  void clear() {
    constexpr Word KeptItems = 1 << 14;
    if (Size > KeptItems) {
      free(Items);
      *this = {};
    }
    Size = 0;
  }
  T *begin() const { return Items; }
  T *end() const { return Items + Size; }

  [[gnu::noinline]] void grow() {
    Capacity = Capacity ? 2 * Capacity : 64;
    Items = static_cast<T *>(realloc(Items, Capacity * sizeof(T)));
    if (!Items)
      fatal("out of memory for a transaction's log");
  }

  T *Items;
  Word Size, Capacity;
};

} // namespace tmlower::runtime
