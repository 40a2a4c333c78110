// Looks for one cheap change that mends a mapping, or that it does not need.
#pragma once

#include "mapping/Mapping.h"

#include <functional>

namespace tmlower {

struct RowChange {
  Row Old, New;
};

/// Whether the changed mapping holds. It may throw, to end the search.
using MappingTest = std::function<bool(const Mapping &)>;

/// Adds one fence or branch to one of \p Suspects, or replaces one instruction.
/// That changes two rows where a success and a failure share the code. Empty if
/// nothing helps.
std::vector<RowChange> cheapestRepair(const Mapping &Map,
                                      const std::vector<Row> &Suspects,
                                      const MappingTest &Holds);
/// Throws InputError if a new row is malformed.
Mapping withChanges(Mapping Map, const std::vector<RowChange> &Changes);
/// Each is checked alone: two of them together may still be needed.
std::vector<RowChange> needlessFences(const Mapping &Map,
                                      const std::vector<RowId> &Within,
                                      const MappingTest &Holds);

} // namespace tmlower
