// The files that --out gets.
#pragma once

#include "search/SearchState.h"
#include "support/OutputDirectory.h"

namespace tmlower {

/// Writes result.json and report.html, and the litmus tests and pictures of
/// \p Found, if there is one, and of the generated tests.
void writeResultFiles(OutputDirectory &Out, const llvm::json::Object &Summary,
                      const Finding *Found, const SearchState &State);

} // namespace tmlower
