// Lists the minimal tests that one model allows and another forbids.
#pragma once

#include "search/Claim.h"

namespace tmlower {

enum class Minimality {
  /// No step gives another test that tells the two models apart.
  AmongDifferences,
  /// No step gives another test that the stricter model forbids.
  AmongForbidden
};

/// Also lists the Allow tests, which are one step from those.
std::unique_ptr<Problem>
makeSynthesisProblem(cat::Model Allows, cat::Model Forbids, Minimality Kind,
                     const LanguageOptions &Options, Reductions Wanted);

/// The executions that a litmus test can single out.
cat::Model testableExecutions(bool WithFailedTransactions);

} // namespace tmlower
