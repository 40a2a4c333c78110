// What a compiler makes of a C litmus test.
#pragma once

#include "litmus/Enumerator.h"

namespace tmlower::lift {

struct CompiledOutcomes {
  const Architecture *Target;
  /// Under its model for mixed sizes, or else that of its shipped mapping.
  litmus::Outcomes Reached;
};

/// Throws InputError.
CompiledOutcomes runCompiled(const litmus::Test &Source,
                             const std::vector<std::string> &Compiler,
                             const litmus::RunOptions &Options);

} // namespace tmlower::lift
