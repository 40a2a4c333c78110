// A search's verdict, as JSON for scripts and as text for people.
#pragma once

#include "search/Driver.h"

namespace tmlower {

llvm::json::Object summarise(const Problem &Asked, const SearchResult &Result);

/// Sets "tests" and "allow_tests": how many there are of each size.
void addTestCounts(llvm::json::Object &Summary, const SearchState &State);

/// The text is made from the JSON, so the two cannot disagree.
std::string summaryText(const llvm::json::Object &Summary);

/// A JSON string, even if a file's name is not UTF-8.
llvm::json::Value jsonText(const std::string &Text);

} // namespace tmlower
