// Judges the litmus test that an execution stands for, by trying all its runs.
#pragma once

#include "cat/Evaluator.h"

#include <functional>

namespace tmlower {

/// It is called often, and may throw to end a long computation.
using Heartbeat = std::function<void()>;

enum class OutcomeVerdict { Allowed, Forbidden, Racy };

/// The test has \p X's events and guards. The outcome is what \p X reads and
/// leaves in memory. Writes to one location must have different values.
OutcomeVerdict judgeOutcome(cat::Evaluator &Model, const Execution &X,
                            const Heartbeat &Tick);

} // namespace tmlower
