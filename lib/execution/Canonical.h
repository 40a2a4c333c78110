// One form for all executions that differ only in names, and its text.
#pragma once

#include "execution/Execution.h"

#include <optional>

namespace tmlower {

/// Orders the threads, renames locations and transactions by first use, and
/// has each write store its place in co.
Execution canonicalForm(const Execution &X);

/// Loads, stores and C++ fences.
unsigned countedEvents(const Execution &X);

/// Checkpoints store this, so it must stay readable. Names are not kept.
std::string serialise(const Execution &X);
std::optional<Execution> deserialise(const std::string &Text);

} // namespace tmlower
