// Sleeping in the kernel until a word changes.
#pragma once

#include "runtime/system/Platform.h"

namespace tmlower::runtime {

constexpr unsigned AnyChannel = ~0u;

/// May return early. A sleep with a time limit is on every channel.
void sleepWhile(unsigned *Address, unsigned Value,
                unsigned Channels = AnyChannel, long Microseconds = 0);
void wake(unsigned *Address, unsigned Channels = AnyChannel);

uint64_t nanoseconds();

} // namespace tmlower::runtime
