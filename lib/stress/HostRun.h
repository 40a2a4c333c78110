// Builds a test's stress program and runs it on this machine.
#pragma once

#include "litmus/Test.h"

namespace tmlower::stress {

/// How often each final state was seen. Throws InputError if this machine
/// cannot run the test. \p Seconds is zero for no limit.
std::map<std::string, uint64_t>
runOnHost(const litmus::Test &Run, uint64_t Iterations, unsigned Seconds);

} // namespace tmlower::stress
