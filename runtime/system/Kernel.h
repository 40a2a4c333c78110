// The runtime calls the kernel itself, since names such as open and read are
// the program's to use.
#pragma once

#include "runtime/system/Platform.h"

namespace tmlower::runtime {

using abi::SystemCall;

long callKernel(SystemCall Which, Word = 0, Word = 0, Word = 0, Word = 0,
                Word = 0, Word = 0);
inline bool isError(long Result) { return Word(Result) > Word(-4096); }

/// What the kernel told the process as it started. The probes call this too.
extern "C" Word __tmlower_auxiliary_value(Word Entry);

/// Gives a descriptor or an error.
long openToRead(const char *Path);
void writeAll(long File, const char *Bytes, Word Count);

constexpr unsigned AnyChannel = ~0u;

/// May return early. A sleep with a time limit is on every channel.
void sleepWhile(unsigned *Address, unsigned Value,
                unsigned Channels = AnyChannel, long Microseconds = 0);
void wake(unsigned *Address, unsigned Channels = AnyChannel);
void sleepFor(long Microseconds);

/// The calendar's time, which is the only one that ISO C has. It may jump.
uint64_t nanoseconds();

} // namespace tmlower::runtime
