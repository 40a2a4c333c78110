// How far a search has come: what a checkpoint or a shard's result stores.
#pragma once

#include "search/Problem.h"

#include "llvm/Support/JSON.h"

#include <map>
#include <set>

namespace tmlower {

/// Shard Index of Count takes every Count-th case. Index counts from one.
struct Shard {
  unsigned Index = 1, Count = 1;
  /// Even "1/1" gives a result that can be merged.
  bool Asked = false;

  bool operator==(const Shard &Other) const {
    return Index == Other.Index && Count == Other.Count;
  }
};

struct SearchState {
  /// A hash of the problem, the reductions and the way cases are numbered.
  std::string Fingerprint;
  Shard Part;
  /// This shard has found no counterexample of this size or less.
  unsigned Finished = 0;
  /// The same for these cases of the next size.
  std::set<size_t> DoneCases;
  /// By canonical form.
  std::map<std::string, GeneratedTest> Tests;

  void addTest(const GeneratedTest &New);
  llvm::json::Value toJson() const;
  /// Throws InputError, naming \p File.
  static SearchState fromJson(const llvm::json::Value &Json,
                              const std::string &File);
};

std::string fingerprintOf(const Problem &Asked);

/// Replaces the file in one step, so a kill leaves the old or the new one.
void saveCheckpoint(const SearchState &State, const std::string &Path);

} // namespace tmlower
