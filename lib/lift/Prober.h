// Runs the machine code of a probe, to list its rows and to see that they are
// what a row claims to be.
#pragma once

#include "lift/MachineCode.h"
#include "lift/Probes.h"

namespace tmlower::lift {

/// The code of a probe is no valid row.
struct InvalidRow {
  const Probe *In;
  std::string Cause;
};

/// Throws InvalidRow, or InputError if the code cannot be followed.
void addRowsOf(const Probe &Each, const MachineCode &Code, unsigned Bits,
               Mapping &Map);

} // namespace tmlower::lift
