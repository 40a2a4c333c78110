// The options that every search takes, and running a search with them.
#pragma once

#include "CommonFlags.h"
#include "EventsFlag.h"

namespace tmlower {

class SearchFlags {
public:
  SearchFlags(Command &Owner, unsigned DefaultEvents);

  Reductions reductions() const;
  SearchOptions options() const;
  /// Whether it is to go on from a checkpoint of just this search.
  bool resumes(const Problem &Asked) const;
  bool mayResume() const { return Resume; }
  /// May add to the summary before it is shown.
  using Epilogue =
      std::function<void(const SearchResult &, llvm::json::Object &)>;
  /// Searches, prints the result and writes its files.
  ExitCode run(const Problem &Asked, const Epilogue &Then = {}) const;

private:
  CommonFlags Common;
  EventsFlag Events;
  llvm::cl::opt<unsigned> Memory;
  llvm::cl::opt<bool> Plain, Resume;
  llvm::cl::opt<std::string> Out, ShardText, Checkpoint, Dimacs;
  llvm::cl::opt<smt::Engine> Solver;
  llvm::cl::list<std::string> NoReduce;
};

/// Prints it as text or as JSON, and returns the exit code of its verdict.
ExitCode printSummary(const llvm::json::Object &Summary, bool AsJson);

} // namespace tmlower
