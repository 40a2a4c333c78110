// Moves each block's body into a function of its own.
#pragma once

#include "support/Error.h"

#include "llvm/ADT/MapVector.h"
#include "llvm/IR/InstrTypes.h"
#include "llvm/IR/PassManager.h"

namespace tmlower {

/// A body takes an i32 that says whether it runs or was cancelled, and then the
/// values that it uses. It returns which way it left, counting from one.
struct Block {
  unsigned Flags;
  /// Exits from this one on are by an exception.
  unsigned FirstExceptionExit;
  bool CanThrow;
  SourcePosition Where;
};
using Blocks = llvm::MapVector<llvm::Function *, Block>;

constexpr char BodyAttribute[] = "tmlower.body";
/// On a parameter of a body: it points at a slot for a result, which only the
/// enclosing function reads.
constexpr char ResultSlotAttribute[] = "tmlower.result";

/// Whether \p Parameter points at a copy or a result slot, which nothing else
/// can see.
bool isOwnParameter(const llvm::Argument &Parameter);

bool calls(const llvm::Value &V, llvm::StringRef Name);

/// Leaves a plain call of the body where each block stood. Reports an error,
/// and gives nothing, if one cannot be moved.
std::optional<Blocks> outlineBlocks(llvm::Module &M,
                                    llvm::FunctionAnalysisManager &Analyses);

/// The BlockFlags that this call of the marker gives.
unsigned flagsOf(const llvm::CallBase &Begin);

} // namespace tmlower
