// The options of every command that can take long.
#pragma once

#include "Command.h"

#include <chrono>
#include <optional>

namespace tmlower {

/// A value that is out of range throws InputError when it is asked for.
class CommonFlags {
public:
  explicit CommonFlags(Command &Owner);

  bool json() const { return Json; }
  unsigned jobs() const;
  /// Zero for no limit.
  double timeoutSeconds() const;
  /// When the time is up, if it starts now.
  std::optional<std::chrono::steady_clock::time_point> deadline() const;

private:
  llvm::cl::opt<bool> Json;
  llvm::cl::opt<unsigned> Jobs;
  llvm::cl::opt<double> Timeout;
};

} // namespace tmlower
