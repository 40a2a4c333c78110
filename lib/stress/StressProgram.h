// Writes a litmus test as a stand-alone C program that runs it many times.
#pragma once

#include "litmus/Test.h"

namespace tmlower::stress {

/// The program takes the number of runs, and prints "COUNT STATE" for each
/// final state that it saw. It exits with NeedsHardware if the processor lacks
/// HTM.
std::string writeStressProgram(const litmus::Test &Run);
constexpr int NeedsHardware = 77;

} // namespace tmlower::stress
