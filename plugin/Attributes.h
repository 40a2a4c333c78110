// Records on functions what their attributes and qualifiers say of them.
#pragma once

#include "plugin/Rewriter.h"

namespace clang {
class Decl;
class FunctionDecl;
} // namespace clang

namespace tmlower {

/// Teaches Clang transaction_safe and the other attributes.
void registerAttributes();

/// \p Mark is one of the annotations of passes/Markers.h.
bool hasMark(const clang::FunctionDecl &F, llvm::StringRef Mark);

/// Marks the functions within \p Top that were declared with a qualifier, or
/// that override one that was.
void markQualifiedFunctions(clang::Decl &Top, const DroppedQualifiers &Dropped);

} // namespace tmlower
