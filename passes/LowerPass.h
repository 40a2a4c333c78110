// The pass that turns the front end's markers into running transactions.
#pragma once

#include "passes/safety/UnsafePath.h"

#include <functional>

namespace llvm {
class PassBuilder;
} // namespace llvm

namespace tmlower {

struct LoweringOptions {
  /// Empty for the shipped mapping.
  std::string MappingFile;
  /// The IR has source positions only for our messages.
  bool StripsPositions = false;
  /// Called once for each module. Without it, LLVM's own diagnostics are used.
  std::function<void(const std::vector<UnsafePath> &)> Report = {};
};

/// Runs the pass first in every pipeline, and names it "tmlower" or
/// "tmlower<mapping=FILE>".
void registerLowering(llvm::PassBuilder &Builder,
                      const LoweringOptions &Options);

} // namespace tmlower
