// Runs a C litmus test by the operational rules of TMS2-RA, through every
// state.
#pragma once

#include "operational/Tms2State.h"

namespace tmlower::operational {

struct Exploration {
  /// The values of Test::Shown.
  std::set<std::vector<Value>> FinalStates;
  size_t NumStates = 0, NumAssertions = 0;
  /// The thread and source offset of each step to a state in which an outline's
  /// assertion is false; the last entry is that assertion.
  std::vector<std::pair<unsigned, size_t>> Refutation;
  bool Complete = true;
};

/// Throws InputError if the test uses what the model does not have.
Exploration exploreTms2(const litmus::Test &Run);

} // namespace tmlower::operational
