// All that the runtime needs from outside. It includes no system header, so one
// bitcode file serves every Linux target with the same word size and byte
// order.
#pragma once

#include "runtime/Abi.h"

#include <stddef.h>
#include <stdint.h>

namespace tmlower::runtime {

using Word = uintptr_t;

/// Room for a pthread mutex; zero is its initial value.
struct alignas(16) PthreadObject {
  char Bytes[128];
};
struct LoadedObject;
struct Process;
struct Thread;

extern "C" {
#if __SIZEOF_POINTER__ == 8
void *mapPages(void *, size_t, int, int, int, int64_t) asm("mmap");
#else
void *mapPages(void *, size_t, int, int, int, int64_t) asm("mmap64");
#endif
int munmap(void *, size_t);
char *getenv(const char *);
int strcmp(const char *, const char *);
int strncmp(const char *, const char *, size_t);
char *strstr(const char *, const char *);
int dprintf(int, const char *, ...);
[[noreturn]] void abort();
int sched_yield();
int usleep(unsigned);
int *__errno_location();
Word pthread_self();
int pthread_setcancelstate(int, int *);
int pthread_mutex_lock(PthreadObject *);
int pthread_mutex_unlock(PthreadObject *);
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
/// The number of that system call, or zero if it is not known.
int __tmlower_futex_call();
int __tmlower_has_processor_clock();
/// It is read after all earlier loads.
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

/// The runtime's calls of the system change no errno, and are no cancellation
/// points: a thread must not die in the middle of the runtime.
class Undisturbed {
public:
  Undisturbed() { pthread_setcancelstate(CancelDisable, &CancelState); }
  Undisturbed(const Undisturbed &) = delete;
  ~Undisturbed() {
    pthread_setcancelstate(CancelState, nullptr);
    *__errno_location() = Errno;
  }

private:
  static constexpr int CancelDisable = 1;
  int Errno = *__errno_location(), CancelState;
};

/// Spins for longer each time, then yields, then sleeps.
class Backoff {
public:
  explicit Backoff(unsigned FirstRound = 0) : Round(FirstRound) {}

  bool isSpinning() const { return Round < SpinRounds; }

  /// For a thread that is about to finish, and so is looked at often.
  [[gnu::noinline]] void waitForThread() {
    constexpr unsigned Looks = 1000;
    if (Looked++ < Looks)
      return __tmlower_pause();
    Round = isSpinning() ? SpinRounds : Round;
    wait();
  }

  [[gnu::noinline]] void wait() {
    constexpr unsigned YieldRounds = 12, LongestSleep = 5;
    if (Round < SpinRounds) {
      for (unsigned I = 0; I < 1u << Round; ++I)
        __tmlower_pause();
    } else if (Round < YieldRounds) {
      sched_yield();
    } else {
      Undisturbed Scope;
      usleep(30u << (Round - YieldRounds));
    }
    Round += Round < YieldRounds + LongestSleep;
  }

private:
  static constexpr unsigned SpinRounds = 9;
  unsigned Round, Looked = 0;
};

} // namespace tmlower::runtime
