// Puts the results of a search's shards together.
#pragma once

#include "search/SearchState.h"

namespace tmlower {

struct MergedResult {
  /// Without test counts, which the caller takes from State.
  llvm::json::Object Summary;
  SearchState State;
};

/// Throws InputError if the files are not shards of one search.
MergedResult mergeShards(const std::vector<std::string> &Files);

} // namespace tmlower
