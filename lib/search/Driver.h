// Runs a problem's cases on all cores, smallest size first.
#pragma once

#include "search/SearchState.h"

namespace tmlower {

struct Progress {
  unsigned Size;
  size_t Done, Total;
  double Seconds;
  /// For the whole search; negative while there is nothing to go by.
  double SecondsLeft;
};

struct SearchOptions {
  unsigned Events = 0;
  unsigned Jobs = 1;
  /// Zero for no limit.
  double TimeoutSeconds = 0;
  size_t MemoryMiB = 0;
  smt::Engine Engine = smt::Engine::Z3;
  Shard Part;
  /// Empty for none.
  std::string CheckpointFile, DimacsFolder;
  bool Resume = false;
  /// Set from outside, as by Ctrl-C, to stop the search.
  const std::atomic<bool> *Stop = nullptr;
  std::function<void(const Progress &)> OnProgress;
};

struct SearchResult {
  enum Verdict { Finished, Counterexample, Unknown };

  Verdict Is;
  /// The size of the counterexample, or else the last size finished.
  unsigned Events;
  std::optional<Finding> Found;
  /// For Unknown.
  std::string Reason;
  SearchState State;
  double Seconds = 0;
};

SearchResult search(const Problem &Asked, const SearchOptions &Options);

} // namespace tmlower
