// Whatever one model allows, another allows too.
#pragma once

#include "encoding/ExecutionSpace.h"
#include "search/Problem.h"

namespace tmlower {

struct Claim {
  cat::Model Allows, AlsoAllows;
  /// The claim is only about executions that pass these axioms.
  cat::Model Assumed = {};
  /// ... and that do not race under Allows.
  bool OnlyRaceFree = false;
  /// Allows judges the execution with transactions added, enlarged or joined.
  bool WithMoreTransactions = false;
  /// Instead: whatever races under Allows races under AlsoAllows too.
  bool AboutRaces = false;
};

/// What may be asked for beyond the models' own needs.
struct LanguageOptions {
  const Architecture *Language = nullptr;
  bool Ldapr = false, Lse = false;
};

/// \p Asked, or else the one that the models imply.
const Architecture *languageFor(const std::vector<const cat::Model *> &Models,
                                const Architecture *Asked);
/// Throws InputError unless the models share a language.
ExecutionFeatures featuresFor(const std::vector<const cat::Model *> &Models,
                              const LanguageOptions &Options);
std::string identityOf(const ExecutionFeatures &Features);

std::unique_ptr<Problem> makeClaimProblem(std::string Title,
                                          std::vector<Claim> Claims,
                                          const LanguageOptions &Options,
                                          Reductions Wanted);

} // namespace tmlower
