// Writes the threads of a litmus test as C functions.
#pragma once

#include "litmus/Test.h"

namespace tmlower::stress {

/// How far apart the locations lie. An address belongs to the nearest.
unsigned cellBytes(const litmus::Test &Run);

/// The type "cell", and the functions threadN(cell *m, unsigned long *out).
/// They are valid as C and as C++. Each place that is shown has two words of
/// out, and only a register of 128 bits writes the second.
std::string writeThreads(const litmus::Test &Run);

/// As an expression in C, where the locations are at "m".
std::string constantInC(litmus::Value Of);

// The bodies of those functions, in which register N is the variable rN.
std::string statementsInC(const litmus::Thread &Of);
std::string inlineAssembly(const litmus::Test &Run, const litmus::Thread &Of);

} // namespace tmlower::stress
