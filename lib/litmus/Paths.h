// Runs one thread down every path, with the values that it reads left open.
#pragma once

#include "execution/Execution.h"
#include "litmus/Test.h"

namespace tmlower::litmus {

/// A value, as a formula over what the path reads.
struct Term {
  enum Kind { Constant, Read, Computed };

  Kind What;
  Fn Function = Fn::Second;
  /// The constant, the event, or the two earlier terms.
  Value A = 0, B = 0;
};

struct Path {
  enum Ending { Finished, LoopCut, BadAddress };
  struct Step {
    Event Happens;
    /// What it reads or writes.
    unsigned Carries = 0;
    /// Earlier steps.
    int PairedWith = -1;
    std::vector<unsigned> Addr = {}, Data = {}, Ctrl = {};
  };

  std::vector<Term> Terms;
  std::vector<Step> Steps;
  /// The path is taken only if these terms are nonzero.
  std::vector<unsigned> Conditions;
  std::vector<unsigned> Registers;
  Ending End = Finished;
  /// Where it ended, if it did not finish.
  size_t Offset = 0;
};

struct PathOptions {
  /// How often each backward branch may be taken.
  unsigned Unroll;
  /// Otherwise a cancelled transaction leaves only its reads of other writes.
  bool KeepFailedTransactions;
};

/// For each thread. Throws InputError past the limits on their size.
std::vector<std::vector<Path>> pathsOf(const Test &Owner,
                                       const PathOptions &Options);

} // namespace tmlower::litmus
