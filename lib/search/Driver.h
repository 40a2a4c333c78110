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
  /// During a proof, which has no sizes: what it is proving.
  std::string Claim = {};
};

struct SearchOptions {
  unsigned Events = 0;
  /// For decide(), in place of Events.
  bool EverySize = false;
  /// Where that finds no proof, it shrinks the counterexample or searches on.
  bool Explains = true;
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
  enum Verdict { Finished, Counterexample, Unknown, Proved };

  Verdict Is;
  /// The size of the counterexample, or else the last size finished.
  unsigned Events;
  std::optional<Finding> Found;
  /// For Unknown.
  std::string Reason;
  SearchState State;
  double Seconds = 0;
  std::optional<ProofAccount> Unbounded = {};
};

/// Null unless Ctrl-C or a limit ends a search that has taken that long.
const char *reasonToStop(const SearchOptions &Options, double Seconds);

SearchResult search(const Problem &Asked, const SearchOptions &Options);

} // namespace tmlower
