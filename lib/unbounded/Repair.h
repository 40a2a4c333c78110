// Looks for changes to a mapping with which it is proved.
#pragma once

#include "search/Driver.h"
#include "search/Suggest.h"

namespace tmlower {

struct RepairChecks {
  /// The answer for every size.
  std::function<SearchResult(const Mapping &)> Decide;
  /// Whether some program with these operations is a counterexample.
  std::function<bool(const Mapping &, const Sketch &)> Fails;
};

/// One change, if one is enough. Otherwise it mends one counterexample after
/// another, each as cheaply as it can. Empty if that ends in no proof.
std::vector<RowChange> provedRepair(const Mapping &Map, const Program &Failing,
                                    const RepairChecks &Checks);

} // namespace tmlower
