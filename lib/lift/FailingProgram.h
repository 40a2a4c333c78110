// Shows what goes wrong with an operation that no row can describe.
#pragma once

#include "lift/Probes.h"

namespace tmlower::lift {

struct FailingProgram {
  /// A C litmus test, and a final state that only its compiled code reaches.
  std::string Test, State;
};

/// Tries a few small programs around \p Operation.
std::optional<FailingProgram>
findFailingProgram(const std::vector<std::string> &Compiler, unsigned Bits,
                   const Probe &Operation);

} // namespace tmlower::lift
