// Reads the threads of a C litmus test, with Clang and the plugin's grammar.
#pragma once

#include "litmus/Test.h"

namespace tmlower::litmus {

/// The functions stand in \p Text from \p Begin to \p End.
void parseCThreads(Test &Result, const std::string &Text, size_t Begin,
                   size_t End);

} // namespace tmlower::litmus
