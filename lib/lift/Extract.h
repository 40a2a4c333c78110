// Reads a compiler's mapping out of the code that it emits for small probes.
#pragma once

#include "lift/FailingProgram.h"

namespace tmlower::lift {

constexpr unsigned AtomicWidths[] = {8, 16, 32, 64, 128};

struct Extraction {
  enum Kind {
    Mapped,
    /// It emits something that no valid row could be.
    Miscompiled,
    /// It calls libatomic, whose code cannot be followed.
    LeftToLibrary,
    /// It emits an instruction that is not modelled.
    Unreadable
  };

  Kind Is;
  const Architecture *Target;
  /// A mapping file of the valid rows. Empty if an operation has none.
  std::string Text;
  /// What is wrong, unless it is Mapped.
  std::string Cause = {};
  std::optional<FailingProgram> Shown = {};
};

/// Throws InputError.
Extraction extractMapping(const std::vector<std::string> &Compiler,
                          unsigned Bits);

} // namespace tmlower::lift
