// Reads a concrete execution out of the solver's answer.
#pragma once

#include "encoding/SymbolicExecution.h"
#include "smt/Solver.h"

namespace tmlower {

/// A read whose write was removed reads the write before that one. Hardware
/// fences with no access on one side are dropped.
Execution decode(const SymbolicExecution &X, const Architecture *Language,
                 smt::Solver &Values);

} // namespace tmlower
