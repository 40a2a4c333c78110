// All that the runtime needs from outside. It includes no system header, so one
// bitcode file serves every Linux target with the same word size and byte
// order.
#pragma once

#include "runtime/Abi.h"

#include <stddef.h>
#include <stdint.h>

namespace tmlower::runtime {

using Word = uintptr_t;

struct LoadedObject;
struct Process;
struct Thread;

extern "C" {
// A program may take any name that ISO C does not reserve. Of the rest, only
// dl_iterate_phdr is used, which the C++ unwinder needs too.
char *getenv(const char *);
int strcmp(const char *, const char *);
int strncmp(const char *, const char *, size_t);
int snprintf(char *, size_t, const char *, ...);
[[noreturn]] void abort();
int *__errno_location();
int dl_iterate_phdr(int (*)(LoadedObject *, size_t, void *), void *);
/// Null in a C program.
[[gnu::weak]] char *__cxa_demangle(const char *, char *, size_t *, int *);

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
/// Whether time_t has 64 bits, as it has on x32 too.
int __tmlower_has_wide_time();
/// Returns an error as its negative number. It changes no errno, and is no
/// cancellation point: a thread must not die in the middle of the runtime.
long __tmlower_system_call(abi::SystemCall, Word, Word, Word, Word, Word, Word);
/// The number of the futex call for the C library's syscall, or else zero.
int __tmlower_futex_call();
int __tmlower_has_musl();
int __tmlower_has_processor_clock();
/// The clock is read after all earlier loads.
Word __tmlower_processor_clock();
/// MAP_ANONYMOUS.
int __tmlower_anonymous_flag();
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
  void setBits(T Bits, Order How) { __atomic_fetch_or(&Value, Bits, How); }
  void clearBits(T Bits, Order How) {
    __atomic_fetch_and(&Value, T(~Bits), How);
  }
  bool replace(T Old, T New, Order How) {
    return __atomic_compare_exchange_n(&Value, &Old, New, false, How, Relaxed);
  }

  T Value;
};

inline void fence(Order How) { __atomic_thread_fence(How); }

/// Names the running block too, if there is one.
[[noreturn, gnu::cold]] void fatal(const char *Cause);

/// Two lines, since processors fetch them in pairs.
constexpr size_t CacheLine = 128;

} // namespace tmlower::runtime
