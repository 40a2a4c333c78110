// The options of the searches that have no mapping to name a target.
#pragma once

#include "Command.h"
#include "search/Claim.h"

namespace tmlower {

class LanguageFlags {
public:
  explicit LanguageFlags(Command &Owner);
  LanguageOptions options() const;

private:
  llvm::cl::opt<const Architecture *> Language;
  llvm::cl::opt<bool> Ldapr, Lse;
};

} // namespace tmlower
