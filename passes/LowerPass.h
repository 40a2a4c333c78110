// The pass that turns the front end's markers into running transactions.
#pragma once

#include <string>

namespace llvm {
class PassBuilder;
} // namespace llvm

namespace tmlower {

/// Runs it first in every pipeline, and names it "tmlower" or
/// "tmlower<mapping=FILE>". An empty \p MappingFile means the shipped one.
void registerLowering(llvm::PassBuilder &Builder,
                      const std::string &MappingFile);

} // namespace tmlower
