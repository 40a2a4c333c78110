// What --suggest adds to the result of a search.
#pragma once

#include "SearchFlags.h"

namespace tmlower {

using ProblemMaker = std::function<std::unique_ptr<Problem>(const Mapping &)>;

/// The search uses the rows from \p First to \p Last.
SearchFlags::Epilogue adviceOn(const Mapping &Map, RowId First, RowId Last,
                               const SearchOptions &Options,
                               const ProblemMaker &Make);

} // namespace tmlower
