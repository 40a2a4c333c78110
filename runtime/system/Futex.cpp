#include "runtime/system/Futex.h"

using namespace tmlower;
using namespace tmlower::runtime;

extern "C" {
long syscall(long, ...);
int clock_gettime(int, void *);
}

namespace {
enum Operation : long { Wait = 128, WaitOnChannels = 137, WakeChannels = 138 };

/// Where time_t is wider than long, the bytes are in little-endian order.
template <typename Time> struct Moment {
  Time Seconds, Nanoseconds;
};
} // namespace

template <typename Time>
static void callFutex(unsigned *Address, Operation What, unsigned Value,
                      unsigned Channels, long Microseconds) {
  Moment<Time> Limit{Microseconds / 1'000'000, Microseconds % 1'000'000 * 1000};
  syscall(__tmlower_futex_call(), Address, What, long(Value),
          Microseconds ? &Limit : nullptr, nullptr, long(Channels));
}

[[gnu::noinline]] static void futex(unsigned *Address, Operation What,
                                    unsigned Value, unsigned Channels,
                                    long Microseconds) {
  Undisturbed Scope;
  if (!__tmlower_futex_call() && What != WakeChannels)
    usleep(100);
  else if (__tmlower_futex_call())
    (__tmlower_has_wide_time()
         ? callFutex<long long>
         : callFutex<long>)(Address, What, Value, Channels, Microseconds);
}

void runtime::sleepWhile(unsigned *Address, unsigned Value, unsigned Channels,
                         long Microseconds) {
  futex(Address, Microseconds ? Wait : WaitOnChannels, Value, Channels,
        Microseconds);
}

void runtime::wake(unsigned *Address, unsigned Channels) {
  futex(Address, WakeChannels, ~0u / 2, Channels, 0);
}

template <typename Time> static uint64_t nanosecondsWith() {
  constexpr int Monotonic = 1;
  Moment<Time> Now;
  clock_gettime(Monotonic, &Now);
  return uint64_t(Now.Seconds) * 1'000'000'000 + long(Now.Nanoseconds);
}

[[gnu::noinline]] uint64_t runtime::nanoseconds() {
  return __tmlower_has_wide_time() ? nanosecondsWith<long long>()
                                   : nanosecondsWith<long>();
}
