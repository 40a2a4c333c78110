// The options of the searches that have no mapping to name a target.
#pragma once

#include "Command.h"
#include "search/Claim.h"

namespace tmlower {

class LanguageFlags {
public:
  explicit LanguageFlags(Command &Owner);
  LanguageOptions options() const;
  /// Warns of any set that none of them uses.
  std::vector<cat::Model> load(const std::vector<std::string> &Names) const;

private:
  llvm::cl::opt<std::string> Language;
  llvm::cl::opt<bool> Ldapr, Lse;
};

} // namespace tmlower
