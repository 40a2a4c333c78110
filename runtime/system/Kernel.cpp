#include "runtime/system/Kernel.h"

using namespace tmlower;
using namespace tmlower::runtime;

extern "C" {
int timespec_get(void *, int);
// musl's shared library lacks the reserved name. The other is what pulls both
// out of a static library.
[[gnu::weak]] Word __getauxval(Word);
Word getauxval(Word);
}

namespace {
enum Operation : long { Wait = 128, WaitOnChannels = 137, WakeChannels = 138 };

/// A timespec. Where time_t is wider than long, the bytes are in little-endian
/// order.
union Moment {
  static Moment after(long Microseconds) {
    long Seconds = Microseconds / 1'000'000,
         Rest = Microseconds % 1'000'000 * 1000;
    return __tmlower_has_wide_time() ? Moment{.Wide = {Seconds, Rest}}
                                     : Moment{.Narrow = {Seconds, Rest}};
  }

  long long Wide[2];
  long Narrow[2];
};
} // namespace

[[gnu::noinline]] long runtime::callKernel(SystemCall Which, Word A, Word B,
                                           Word C, Word D, Word E, Word F) {
  return __tmlower_system_call(Which, A, B, C, D, E, F);
}

Word runtime::__tmlower_auxiliary_value(Word Entry) {
  return (__getauxval ? __getauxval : getauxval)(Entry);
}

long runtime::openToRead(const char *Path) {
  constexpr Word CurrentFolder = -100, CloseOnExec = 0x80000;
  return callKernel(SystemCall::Openat, CurrentFolder, Word(Path), CloseOnExec);
}

[[gnu::noinline]] void runtime::writeAll(long File, const char *Bytes,
                                         Word Count) {
  constexpr long Interrupted = -4;
  while (Count > 0) {
    long Written = callKernel(SystemCall::Write, File, Word(Bytes), Count);
    if (Written == Interrupted)
      continue;
    if (Written <= 0)
      return;
    Bytes += Written;
    Count -= Written;
  }
}

[[gnu::noinline]] void runtime::sleepWhile(unsigned *Address, unsigned Value,
                                           unsigned Channels,
                                           long Microseconds) {
  Moment Limit = Moment::after(Microseconds);
  callKernel(SystemCall::Futex, Word(Address),
             Microseconds ? Wait : WaitOnChannels, Value,
             Microseconds ? Word(&Limit) : 0, 0, Channels);
}

void runtime::wake(unsigned *Address, unsigned Channels) {
  callKernel(SystemCall::Futex, Word(Address), WakeChannels, ~0u / 2, 0, 0,
             Channels);
}

void runtime::sleepFor(long Microseconds) {
  Moment Length = Moment::after(Microseconds);
  callKernel(SystemCall::Nanosleep, Word(&Length));
}

[[gnu::noinline]] uint64_t runtime::nanoseconds() {
  constexpr int Utc = 1;
  constexpr uint64_t Second = 1'000'000'000;
  Moment Now;
  timespec_get(&Now, Utc);
  return __tmlower_has_wide_time() ? Now.Wide[0] * Second + long(Now.Wide[1])
                                   : Now.Narrow[0] * Second + Now.Narrow[1];
}
