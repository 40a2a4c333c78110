// Checks compilers at every width, alone and mixed, and lays out the verdicts.
#pragma once

#include "search/Driver.h"
#include "support/OutputDirectory.h"

namespace tmlower {

struct CompilerTable {
  struct Cell {
    /// "holds", "proved", "counterexample", "unknown" or "library".
    std::string Verdict;
    /// What a counterexample looks like, or why there is no verdict.
    std::string Report = {};
    /// As files.
    std::string Mapping = {}, Test = {};
    /// As in a search's result. Zero if there was no search.
    unsigned Events = 0;
    std::optional<bool> IsSmallest = {};

    bool passes() const { return Verdict == "holds" || Verdict == "proved"; }
  };
  struct Line {
    std::string Title;
    const Architecture *Target;
    /// One for each width, and then, if there are several, for them all mixed.
    std::vector<Cell> Cells;
  };

  /// Throws InputError.
  CompilerTable(const std::vector<std::vector<std::string>> &Compilers,
                const std::vector<unsigned> &Widths,
                const SearchOptions &Options);

  bool has(const std::string &Verdict) const;
  /// The mapping and the failing test of each cell that has them.
  void addFiles(OutputDirectory &Out) const;
  std::string text() const;
  llvm::json::Object json() const;

  /// Zero for every size.
  unsigned Events;
  std::vector<std::string> Columns;
  /// One for each compiler, and then for each target that has several.
  std::vector<Line> Lines;
};

} // namespace tmlower
